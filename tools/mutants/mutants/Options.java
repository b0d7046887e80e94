package mutants;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** The command line. */
final class Options {
    static final String USAGE =
            """
            usage: tools/mutants/run TRANSFORM [OPTIONS] [PATH...]
              PATH...            the programs to start from; default: tests/cases golden benches
              --exclude PATH     leaves out a folder or file; repeatable
              --seeds FIRST..END each seed gives about five mutants; default: 0..200
              --jobs N           worker JVMs; default: one for each core
              --shrink N         failures to shrink of each signature; default: 1
              --out DIR          where failures are written; default: target/mutants
              --cache DIR        keeps mutants and results there, to resume or repeat a run
            """;

    Path transform;
    final List<Path> roots = new ArrayList<>();
    final List<Path> excluded = new ArrayList<>();
    long first = 0;
    long end = 200;
    int jobs = Runtime.getRuntime().availableProcessors();
    int shrink = 1;
    Path out = Path.of("target", "mutants");

    /** Null for none. */
    Path cache;

    Options(String[] args) {
        Deque<String> rest = new ArrayDeque<>(List.of(args));
        while (!rest.isEmpty()) {
            String word = rest.pop();
            if (!word.startsWith("-")) {
                roots.add(existing(word));
                continue;
            }
            String value = Objects.toString(rest.poll(), "");
            switch (word) {
                case "--exclude" -> excluded.add(Path.of(checked(word, value, ".+", "a path")));
                case "--seeds" -> {
                    String[] ends = checked(word, value, "\\d{1,9}\\.\\.\\d{1,9}", "FIRST..END")
                            .split("\\.\\.");
                    first = Long.parseLong(ends[0]);
                    end = Long.parseLong(ends[1]);
                }
                case "--jobs" -> jobs =
                        Integer.parseInt(checked(word, value, "[1-9]\\d{0,2}", "a number from 1 to 999"));
                case "--shrink" -> shrink =
                        Integer.parseInt(checked(word, value, "\\d{1,3}", "a number from 0 to 999"));
                case "--out" -> out = Path.of(checked(word, value, ".+", "a path"));
                case "--cache" -> cache = Path.of(checked(word, value, ".+", "a path"));
                default -> throw new IllegalArgumentException("unknown option " + word + "\n" + USAGE);
            }
        }
        if (roots.isEmpty()) {
            throw new IllegalArgumentException("no transform program is given\n" + USAGE);
        }
        transform = roots.remove(0);
        if (!Files.isRegularFile(transform) || !Files.isExecutable(transform)) {
            throw new IllegalArgumentException(transform + " is not a program");
        }
        if (first >= end) {
            throw new IllegalArgumentException("--seeds " + first + ".." + end + " is empty");
        }
        if (roots.isEmpty()) {
            Stream.of("tests/cases", "golden", "benches").map(Options::existing).forEach(roots::add);
        }
    }

    private static Path existing(String path) {
        if (!Files.exists(Path.of(path))) {
            throw new IllegalArgumentException(path + " does not exist");
        }
        return Path.of(path);
    }

    private static String checked(String option, String value, String pattern, String expected) {
        if (!value.matches(pattern)) {
            throw new IllegalArgumentException(option + " takes " + expected + ", not `" + value + "`");
        }
        return value;
    }
}
