package mutants;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import mutants.judge.Outcome;

/** Counts the results of a run, each distinct mutant once, and groups its failures. */
final class Summary {
    private final Map<String, Block.Row> distinct = new LinkedHashMap<>();

    void add(List<Block.Row> rows) {
        // One text may be tested with several options. A failure under any of them counts.
        rows.forEach(row -> distinct.merge(
                row.hash(), row, (old, next) -> next.failed() != null && old.failed() == null ? next : old));
    }

    long count(Predicate<Outcome> wanted) {
        return distinct.values().stream().map(Block.Row::outcome).filter(wanted).count();
    }

    long compiling() {
        return count(outcome -> outcome.status() != Outcome.Status.INVALID);
    }

    /** The failures of each signature, smallest first. */
    Map<String, List<Block.Row>> failures() {
        return distinct.values().stream()
                .filter(row -> row.failed() != null)
                .sorted(Comparator.comparingInt(row -> row.failed().program().size()))
                .collect(Collectors.groupingBy(row -> row.outcome().signature(), TreeMap::new, Collectors.toList()));
    }

    void print() {
        long origins =
                distinct.values().stream().map(Block.Row::origin).distinct().count();
        long edits = distinct.values().stream()
                .flatMap(row -> row.edits().stream())
                .distinct()
                .count();
        System.out.printf(
                "%7d distinct mutants compile, from %d programs by %d kinds of edit%n", compiling(), origins, edits);
        System.out.printf("%7d have a rewritten site%n", count(Outcome::isRewritten));
        System.out.printf("%7d were seen to take a fast path%n%n", count(Outcome::tookFastPath));
        for (Outcome.Status status : Outcome.Status.values()) {
            System.out.printf("%7d %s%n", count(outcome -> outcome.status() == status), status.meaning);
        }
    }

    /** A line for each failure: its id, program, signature, options, edits and detail. */
    String table() {
        return failures().values().stream()
                .flatMap(List::stream)
                .map(row -> String.join(
                                "\t",
                                row.id(),
                                row.origin(),
                                row.outcome().signature(),
                                String.join(" ", row.failed().options()),
                                String.join(" ", row.edits()),
                                row.outcome().detail().replaceAll("\\s+", " "))
                        + "\n")
                .collect(Collectors.joining());
    }
}
