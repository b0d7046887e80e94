package mutants.judge;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import mutants.source.Disk;
import mutants.source.Javac;
import mutants.source.Mutant;

/** Takes mutants through {@code transform}, stage by stage, in one run for each set of options. */
public final class Rewriting {
    private Rewriting() {}

    /** A mutant's files after Plait, with the first sign of trouble. */
    public static final class Rewritten {
        public final Map<String, String> files;
        public final List<Transform.Site> sites = new ArrayList<>();

        /** Null unless Plait refused the mutant or failed. */
        public Outcome outcome;

        Rewritten(Mutant mutant) {
            files = mutant.files();
        }
    }

    /** By package name. */
    public static Map<String, Rewritten> of(List<Mutant> mutants, Toolbox tools) {
        Map<String, Rewritten> all = new TreeMap<>();
        mutants.forEach(mutant -> all.put(mutant.packageName(), new Rewritten(mutant)));
        stage("lib", mutants, tools.supportClasses.toString(), all, tools);

        List<Mutant> clients = mutants.stream()
                .filter(it -> it.program().hasStage("client") && all.get(it.packageName()).outcome == null)
                .toList();
        Path libraries = tools.scratch.resolve("libraries");
        Disk.delete(libraries);
        Map<String, Javac.Result> compiled = tools.javac.compile(clients.stream()
                .map(it -> Javac.Job.of(it, files("lib", it, all)))
                .toList());
        compiled.values().forEach(result -> Toolbox.writeClasses(libraries, result.classes));
        // The error of a library that does not compile shows when the whole output is compiled.
        clients = clients.stream()
                .filter(it -> compiled.get(it.packageName()).error == null)
                .toList();
        stage("client", clients, tools.supportClasses + File.pathSeparator + libraries, all, tools);
        return all;
    }

    private static void stage(
            String stage, List<Mutant> mutants, String classpath, Map<String, Rewritten> all, Toolbox tools) {
        Map<List<String>, Map<String, Map<String, String>>> groups = new LinkedHashMap<>();
        for (Mutant mutant : mutants) {
            groups.computeIfAbsent(mutant.options(), key -> new TreeMap<>())
                    .put(mutant.packageName(), files(stage, mutant, all));
        }
        groups.forEach((chosen, packages) -> {
            List<String> options = Transform.join(chosen, List.of("--classpath", classpath));
            Map<String, Map<String, String>> outputs = new TreeMap<>();
            tools.transform.run(packages, options).forEach((name, output) -> {
                Rewritten rewritten = all.get(name);
                rewritten.files.putAll(output.files);
                rewritten.sites.addAll(output.sites);
                if (output.isRefused) {
                    rewritten.outcome = Outcome.of(Outcome.Status.REFUSED, false);
                } else if (output.crash != null) {
                    rewritten.outcome = Outcome.failure("transform fails: " + gist(output.crash), output.crash);
                } else {
                    outputs.put(name, output.files);
                }
            });
            if (!outputs.equals(packages)) {
                tools.transform.run(outputs, options).forEach((name, again) -> {
                    if (!again.files.equals(outputs.get(name))) {
                        all.get(name).outcome = secondRunFailure(again, outputs.get(name));
                    }
                });
            }
        });
    }

    private static Outcome secondRunFailure(Transform.Output again, Map<String, String> before) {
        if (again.isRefused || again.crash != null) {
            String detail = again.isRefused ? "it reports a broken annotation" : again.crash;
            return Outcome.failure("a second transform fails: " + gist(detail), detail);
        }
        String detail = Judge.firstDifference(String.join("", before.values()), String.join("", again.files.values()));
        return Outcome.failure("a second transform changes the output: " + Judge.kinds(again.sites), detail);
    }

    /** The first lines of Plait's messages, without the names and numbers that differ between mutants. */
    private static String gist(String messages) {
        return messages.lines()
                .filter(line -> !line.isBlank())
                .limit(3)
                .collect(Collectors.joining(" "))
                .replaceAll("`[^`]*`|\\S*mutant\\S*|\\(\\d+\\)|\\b(is|index) \\d+", "_");
    }

    private static Map<String, String> files(String stage, Mutant mutant, Map<String, Rewritten> all) {
        Map<String, String> files = new TreeMap<>(all.get(mutant.packageName()).files);
        files.keySet().removeIf(path -> !path.startsWith(stage + "/"));
        return files;
    }
}
