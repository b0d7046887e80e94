// Loops read collections that they share. Known classes pass the guard; one whose look-up has effects does not.
// expect: fork prices
// expect: fork members
// expect: fork sums
// expect: fork nested
// expect: fork copies
// expect: fork behindFields
package sharedlookups;

import java.util.*;

public class SharedLookups {
    record Spot(int x, int y) {}

    static int compared;

    static void prices(Map<String, Integer> table, String[] names, int[] out) {
        for (int i = 0; i < names.length; i++) {
            out[i] = table.getOrDefault(names[i], -1);
        }
    }

    static void members(Set<Spot> spots, int[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = spots.contains(new Spot(i % 3, i % 5)) ? 1 : 0;
        }
    }

    static int weigh(Map<String, Integer> table, Collection<Integer> factors, int by) {
        int sum = 0;
        for (Map.Entry<String, Integer> entry : table.entrySet()) {
            sum += entry.getKey().length() * entry.getValue() % by;
        }
        for (int factor : factors) {
            sum += factor;
        }
        return sum;
    }

    static void sums(Map<String, Integer> table, Collection<Integer> factors, int[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = weigh(table, factors, i + 1);
        }
    }

    static void nested(Map<Integer, List<Integer>> graph, int[] out) {
        for (int i = 0; i < out.length; i++) {
            int sum = 0;
            for (int next : graph.getOrDefault(i % 7, List.of())) {
                sum += next * i;
            }
            out[i] = sum;
        }
    }

    static void copies(Map<String, Integer> table, String[] names, int[] out) {
        for (int i = 0; i < names.length; i++) {
            Map<String, Integer> own = new TreeMap<>(table);
            own.merge(names[i], i, Integer::sum);
            out[i] = own.toString().hashCode();
        }
    }

    static void behindFields(List<Shelf> shelves, int[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = shelves.get(i).letters();
        }
    }

    /** Counts what is asked of it, in the order of the questions. */
    static final class Counting extends AbstractList<Integer> {
        @Override
        public Integer get(int index) {
            return compared = compared * 3 + 1;
        }

        @Override
        public int size() {
            return 3;
        }
    }

    static void show(int[] out) {
        System.out.println(Arrays.toString(out) + compared);
    }

    public static void main(String[] args) {
        String[] names = new String[60];
        Arrays.setAll(names, i -> "n" + i * 7 % 11);
        int[] out = new int[names.length];
        Map<String, Integer> base = Map.of("n1", 1, "n2", 20, "n3", 300);
        Map<String, Integer> recent = new LinkedHashMap<>(16, 0.75f, true);
        Map<String, Integer> noisy = new TreeMap<>((a, b) -> {
            compared = compared * 31 + a.hashCode();
            return a.compareTo(b);
        });
        new TreeMap<>(base).forEach(recent::put);
        new TreeMap<>(base).forEach(noisy::put);
        for (Map<String, Integer> table :
                List.of(base, new HashMap<>(base), new LinkedHashMap<>(recent), new TreeMap<>(base), recent, noisy)) {
            prices(table, names, out);
            show(out);
            sums(table, new ArrayDeque<>(List.of(4, 5)), out);
            show(out);
            copies(table, names, out);
            show(out);
        }
        System.out.println(recent);
        TreeSet<Integer> numbers = new TreeSet<>(List.of(1, 2, 3));
        for (Collection<Integer> factors : List.of(numbers, numbers.headSet(3), base.values(), new Counting())) {
            sums(base, factors, out);
            show(out);
        }
        members(Set.of(new Spot(1, 1), new Spot(2, 4), new Spot(3, 9)), out);
        show(out);
        Map<Integer, List<Integer>> graph = new HashMap<>();
        graph.put(1, List.of(2, 3));
        graph.put(2, new LinkedList<>(List.of(5)));
        nested(graph, out);
        show(out);
        graph.put(3, new Counting());
        nested(graph, out);
        show(out);
        List<Shelf> shelves = new ArrayList<>();
        for (int i = 0; i < out.length; i++) {
            shelves.add(new Shelf(List.of(i, i * i)));
        }
        behindFields(shelves, out);
        show(out);
        shelves.set(5, new Shelf(new Counting()));
        shelves.set(55, new Shelf(new Counting()));
        behindFields(shelves, out);
        show(out);
    }
}

final class Shelf {
    private final List<Integer> titles;

    Shelf(List<Integer> titles) {
        this.titles = titles;
    }

    int letters() {
        int sum = 0;
        for (int title : titles) {
            sum += title;
        }
        return sum;
    }
}
