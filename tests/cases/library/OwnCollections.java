// Each helper builds collections of its own, walks them through views and iterators, and hands them to other helpers.
// expect: fork counts
// expect: fork groups
// expect: fork keyed
// expect: fork held
// expect: fork ordered
// expect: fork searched
package owncollections;

import java.util.*;

public class OwnCollections {
    record Cell(int x, int y) {}

    enum Side { LEFT, RIGHT }

    static final class Word implements Comparable<Word> {
        final String text;

        Word(String text) {
            this.text = text;
        }

        @Override
        public int hashCode() {
            return text.length();
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Word && ((Word) other).text.equals(text);
        }

        @Override
        public int compareTo(Word other) {
            return text.compareTo(other.text);
        }
    }

    static final class Index {
        private final Map<Integer, List<String>> byLength = new HashMap<>();
        final Deque<String> latest = new ArrayDeque<>();

        void note(String word) {
            byLength.computeIfAbsent(word.length(), length -> new ArrayList<>()).add(word);
            latest.push(word);
        }

        Collection<List<String>> all() {
            return Collections.unmodifiableCollection(byLength.values());
        }
    }

    private static final Comparator<String> BY_LENGTH =
            Comparator.comparingInt(String::length).thenComparing(Comparator.reverseOrder());

    static List<String> pieces(String text) {
        List<String> pieces = new ArrayList<>();
        for (int at = 0; at < text.length() - 3; at++) {
            pieces.add(text.substring(at, at + 1 + at % 3));
        }
        return pieces;
    }

    static int commonest(String text) {
        Map<String, Integer> counts = new HashMap<>();
        for (String piece : pieces(text)) {
            counts.merge(piece, 1, Integer::sum);
        }
        counts.values().removeIf(count -> count < 2);
        int best = 0;
        for (Map.Entry<String, Integer> entry : counts.entrySet()) {
            best = Math.max(best, entry.getValue() * entry.getKey().length());
        }
        return best;
    }

    static void counts(String[] texts, int[] out) {
        for (int i = 0; i < texts.length; i++) {
            out[i] = commonest(texts[i]);
        }
    }

    static void fill(Map<Character, List<int[]>> groups, List<String> pieces) {
        for (String piece : pieces) {
            List<int[]> group = groups.get(piece.charAt(0));
            if (group == null) {
                group = new LinkedList<>();
                groups.put(piece.charAt(0), group);
            }
            group.add(new int[] {piece.length()});
        }
    }

    static int grouped(String text) {
        Map<Character, List<int[]>> groups = new TreeMap<>();
        fill(groups, pieces(text));
        int[] total = {0};
        groups.forEach((first, group) -> group.forEach(cell -> total[0] = total[0] * 3 + ++cell[0] + first));
        return total[0];
    }

    static void groups(String[] texts, int[] out) {
        for (int i = 0; i < texts.length; i++) {
            out[i] = grouped(texts[i]);
        }
    }

    static int distinct(String text) {
        Set<Cell> cells = new HashSet<>();
        Set<Word> words = new LinkedHashSet<>();
        Set<List<Integer>> pairs = new HashSet<>();
        Map<Side, Integer> sides = new LinkedHashMap<>();
        for (String piece : pieces(text)) {
            cells.add(new Cell(piece.length(), piece.charAt(0)));
            words.add(new Word(piece));
            pairs.add(List.of(piece.length(), piece.hashCode() % 5));
            sides.merge(piece.length() > 1 ? Side.LEFT : Side.RIGHT, 1, (a, b) -> a + b);
        }
        return cells.size() + 100 * words.size() + 10_000 * pairs.size() + sides.toString().hashCode();
    }

    static void keyed(String[] texts, int[] out) {
        for (int i = 0; i < texts.length; i++) {
            out[i] = distinct(texts[i]);
        }
    }

    static int indexed(String text) {
        Index index = new Index();
        pieces(text).forEach(index::note);
        int total = index.latest.peek().length();
        for (List<String> words : index.all()) {
            words.subList(0, 1).clear();
            total = total * 31 + words.hashCode();
        }
        return total;
    }

    static void held(String[] texts, int[] out) {
        for (int i = 0; i < texts.length; i++) {
            out[i] = indexed(texts[i]);
        }
    }

    static int ranked(String text) {
        List<String> pieces = pieces(text);
        pieces.sort(BY_LENGTH);
        Collections.reverse(pieces);
        Queue<int[]> queue = new PriorityQueue<>((a, b) -> a[0] - b[0]);
        pieces.forEach(piece -> queue.add(new int[] {piece.hashCode() % 97}));
        queue.poll()[0]++;
        TreeSet<String> sorted = new TreeSet<>(pieces);
        return pieces.hashCode() + queue.peek()[0] + sorted.headSet("c").size() + Collections.max(pieces).length();
    }

    static void ordered(String[] texts, int[] out) {
        for (int i = 0; i < texts.length; i++) {
            out[i] = ranked(texts[i]);
        }
    }

    static void follow(int value, Set<Integer> seen, List<Integer> path) {
        if (seen.add(value)) {
            path.add(value);
            follow((value * 7 + 3) % 101, seen, path);
        }
    }

    static void searched(int[] out) {
        for (int i = 0; i < out.length; i++) {
            List<Integer> path = new ArrayList<>();
            follow(i, new HashSet<>(), path);
            out[i] = path.hashCode();
        }
    }

    public static void main(String[] args) {
        String[] texts = new String[40];
        Arrays.setAll(texts, i -> Long.toString(0x9E3779B97F4A7C15L * (i + 1), 5).replace('1', 'c') + "abcabc");
        int[] out = new int[texts.length];
        List<Runnable> all = List.of(
                () -> counts(texts, out),
                () -> groups(texts, out),
                () -> keyed(texts, out),
                () -> held(texts, out),
                () -> ordered(texts, out),
                () -> searched(out));
        for (int round = 0; round < 2; round++) {
            for (Runnable each : all) {
                try {
                    each.run();
                } catch (NullPointerException e) {
                    System.out.println("null");
                }
                System.out.println(Arrays.toString(out));
            }
            texts[25] = null;
        }
    }
}
