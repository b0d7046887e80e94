package mutants.judge;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import mutants.source.Disk;

/** Runs a {@code transform} program on batches of mutants, and finds the one to blame if it crashes. */
public final class Transform {
    private static final int TIMEOUT_SECONDS = 120;
    private static final Pattern STRING_FIELD =
            Pattern.compile("\"(\\w+)\":\\s*(?:null|\"((?:[^\"\\\\]++|\\\\.)*+)\")");
    private static final Pattern PACKAGE = Pattern.compile("mutant\\w+_");

    /** A rewritten site. */
    public record Site(String file, String method, String pass, String message) {}

    /** What became of one mutant's files. */
    public static final class Output {
        public final Map<String, String> files = new TreeMap<>();
        public final List<Site> sites = new ArrayList<>();

        /** Whether Plait reported a broken annotation. */
        public boolean isRefused;

        /** What Plait said if it failed in any other way, or null. */
        public String crash;
    }

    record Ran(int status, String messages) {}

    private final Path program;
    private final Path scratch;

    public Transform(Path program, Path scratch) {
        this.program = program;
        this.scratch = scratch;
    }

    /** Transforms the files of each package, which all go into one run if they can. */
    public Map<String, Output> run(Map<String, Map<String, String>> packages, List<String> options) {
        Map<String, Output> outputs = new TreeMap<>();
        settle(List.copyOf(packages.keySet()), packages, options, outputs);
        return outputs;
    }

    private void settle(
            List<String> names,
            Map<String, Map<String, String>> packages,
            List<String> options,
            Map<String, Output> outputs) {
        if (names.isEmpty()) {
            return;
        }
        Path in = scratch.resolve("in");
        Path out = scratch.resolve("out");
        Disk.delete(in);
        Disk.delete(out);
        for (String name : names) {
            outputs.put(name, new Output());
            packages.get(name).forEach((path, text) -> Disk.write(in.resolve(place(name, path)), text));
        }
        Ran ran = execute(
                join(List.of("in", "-o", "out", "--report", "report.json", "--strict", "--no-config"), options));
        if (ran.status == 0 && !ran.messages.contains("internal-error")) {
            for (String name : names) {
                packages.get(name)
                        .keySet()
                        .forEach(path -> outputs.get(name).files.put(path, Disk.read(out.resolve(place(name, path)))));
            }
            for (Map<String, String> site : objects(Disk.read(scratch.resolve("report.json")), "id")) {
                if (!site.get("status").equals("declined")) {
                    outputs.get(owner(site))
                            .sites
                            .add(new Site(site.get("file"), site.get("method"), site.get("pass"), site.get("message")));
                }
            }
            return;
        }
        if (ran.status == 1) {
            Ran checked = execute(join(List.of("check", "in", "--format", "json", "--no-config"), options));
            objects(checked.messages, "file").stream()
                    .filter(it -> "error".equals(it.get("severity")))
                    .forEach(error -> outputs.get(owner(error)).isRefused = true);
        }
        List<String> rest =
                names.stream().filter(name -> !outputs.get(name).isRefused).toList();
        if (rest.size() < names.size()) {
            settle(rest, packages, options, outputs);
        } else if (names.size() == 1) {
            outputs.get(names.get(0)).crash = "status " + ran.status + "\n" + ran.messages;
        } else {
            settle(names.subList(0, names.size() / 2), packages, options, outputs);
            settle(names.subList(names.size() / 2, names.size()), packages, options, outputs);
        }
    }

    Ran execute(List<String> arguments) {
        Path log = scratch.resolve("messages");
        Disk.write(log, "");
        ProcessBuilder builder = new ProcessBuilder(join(List.of(program.toString()), arguments));
        builder.directory(scratch.toFile()).redirectErrorStream(true).redirectOutput(log.toFile());
        builder.environment().putAll(Map.of("RAYON_NUM_THREADS", "1", "NO_COLOR", "1"));
        try {
            Process process = builder.start();
            if (!process.waitFor(TIMEOUT_SECONDS, TimeUnit.SECONDS)) {
                process.destroyForcibly().waitFor();
                return new Ran(-1, "did not end");
            }
            return new Ran(process.exitValue(), Disk.read(log));
        } catch (IOException e) {
            throw new UncheckedIOException("cannot run " + program, e);
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    static List<String> join(List<String> first, List<String> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    private static String place(String name, String path) {
        return name + path.substring(path.indexOf('/'));
    }

    private static String owner(Map<String, String> object) {
        return PACKAGE.matcher(object.get("file"))
                .results()
                .findFirst()
                .orElseThrow()
                .group();
    }

    /** The string fields of the flat objects in Plait's JSON that start with this field. A null is the empty string. */
    private static List<Map<String, String>> objects(String json, String firstField) {
        List<Map<String, String>> objects = new ArrayList<>();
        Matcher field = STRING_FIELD.matcher(json);
        while (field.find()) {
            if (field.group(1).equals(firstField)) {
                objects.add(new HashMap<>());
            }
            if (!objects.isEmpty()) {
                objects.get(objects.size() - 1).putIfAbsent(field.group(1), Objects.toString(field.group(2), ""));
            }
        }
        return objects;
    }
}
