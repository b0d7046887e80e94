package mutants.edit;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import mutants.source.Javac;
import mutants.source.Mutant;

/** Makes the mutants of many seeds side by side, so that one javac task types a whole round. */
public final class Generator {
    /** The most mutants that a seed gives. */
    private static final int ROUNDS = 7;

    private Generator() {}

    /** The program of a seed. Adding or removing a program changes only the seeds that choose it. */
    public static Start startOf(long seed, List<Start> starts) {
        return Collections.max(starts, Comparator.comparingDouble(start -> lot(seed, start)));
    }

    /** Weighted rendezvous hashing: a program wins in proportion to its rewritten methods. */
    private static double lot(long seed, Start start) {
        long methods = Math.max(
                1,
                start.sites().keySet().stream()
                        .filter(name -> !name.equals("main"))
                        .count());
        double uniform =
                new SplittableRandom(seed << 32 ^ start.program().origin().hashCode()).nextDouble();
        return Math.log(uniform) / methods;
    }

    /** The mutants that compile, by seed. They depend only on the seed and its program. */
    public static Map<Long, List<Mutant>> generate(Map<Long, Start> starts, Javac javac) {
        List<Line> lines = starts.entrySet().stream()
                .map(it -> new Line(it.getKey(), it.getValue(), javac))
                .toList();
        for (int round = 0; round <= ROUNDS; round++) {
            Map<Line, Line.Draft> drafts = new LinkedHashMap<>();
            for (Line line : lines) {
                Line.Draft draft = round == 0 ? line.origin() : line.draft(round);
                if (draft != null) {
                    drafts.put(line, draft);
                }
            }
            Map<String, Javac.Result> results = javac.attribute(drafts.values().stream()
                    .map(it -> Javac.Job.of(it.mutant(), it.mutant().files()))
                    .toList());
            drafts.forEach((line, draft) -> {
                Javac.Result result = results.get(draft.mutant().packageName());
                if (result.error == null) {
                    line.accept(draft, result.trees);
                }
            });
        }
        return lines.stream().collect(Collectors.toMap(line -> line.seed, line -> line.mutants));
    }
}
