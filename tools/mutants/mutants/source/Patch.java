package mutants.source;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** New text for a half-open range of a file. */
public record Patch(int start, int end, String text) {
    public static Patch replace(Node node, String text) {
        return new Patch(node.start, node.end, text);
    }

    public static Patch insert(int at, String text) {
        return new Patch(at, at, text);
    }

    public boolean overlaps(Patch other) {
        return start < other.end && other.start < end;
    }

    public boolean overlapsAny(List<Patch> others) {
        return others.stream().anyMatch(this::overlaps);
    }

    public static String apply(String text, List<Patch> patches) {
        return apply(text, 0, text.length(), patches);
    }

    /** A range of the text, patched. Insertions at one place keep their order; of two that overlap, the first wins. */
    public static String apply(String text, int from, int to, List<Patch> patches) {
        List<Patch> sorted = new ArrayList<>(patches);
        sorted.sort(Comparator.comparingInt(Patch::start).thenComparing(patch -> patch.end > patch.start));
        StringBuilder result = new StringBuilder();
        int done = from;
        for (Patch patch : sorted) {
            if (patch.start >= done && patch.end <= to) {
                result.append(text, done, patch.start).append(patch.text);
                done = patch.end;
            }
        }
        return result.append(text, done, to).toString();
    }
}
