// Each way to get the next element: collections, views, iterators, links, recurrences and conditions.
// expect: fork overSet
// expect: fork overEntries
// expect: fork overIterator
// expect: fork overLinks
// expect: fork byRecurrence
// expect: fork untilEnough
// expect: fork overArray
// expect: fork downwards
package heads;

import java.util.*;

public class Heads {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    static void attempt(Runnable step) {
        try {
            step.run();
        } catch (NullPointerException e) {
            System.out.println(e.getClass().getName());
        } catch (RuntimeException e) {
            System.out.println(e);
        }
    }

    record Link(double value, Link next) {}

    static void overSet(Set<Integer> values, List<Double> out) {
        for (int value : values) {
            out.add(work(value));
        }
    }

    static void overEntries(Map<String, Double> rates) {
        for (var entry : rates.entrySet()) {
            System.out.println(entry.getKey() + "=" + work(entry.getValue()));
        }
    }

    static String overIterator(Deque<String> words) {
        StringBuilder text = new StringBuilder();
        Iterator<String> it = words.iterator();
        while (it.hasNext()) {
            String word = it.next();
            if (word.isEmpty()) {
                continue;
            }
            text.append(word).append((float) work(word.length()));
        }
        return text.toString();
    }

    static double overLinks(Link first) {
        double sum = 0;
        for (Link link = first; link != null; link = link.next()) {
            sum = sum / 2 + work(link.value());
        }
        return sum;
    }

    static void byRecurrence(long seed, int count) {
        while (count-- > 0) {
            seed = seed * 6364136223846793005L + 1;
            System.out.println(work(seed >>> 50));
        }
    }

    static List<Integer> untilEnough(int wanted) {
        List<Integer> found = new ArrayList<>();
        int candidate = 0;
        while (found.size() < wanted) {
            if (work(candidate) > 1) {
                found.add(candidate);
            }
            candidate += 3;
        }
        return found;
    }

    static void overArray(short[] values) {
        for (double value : values) {
            System.out.print((int) (9 * work(value)));
        }
    }

    static int downwards(double[] values) {
        outer:
        for (int i = values.length; --i >= 0; ) {
            for (int j = 0; j < 3; j++) {
                if (work(i + j) > 9) {
                    continue outer;
                }
                values[i] += j;
            }
            if (work(i) < -1.5) {
                return i;
            }
        }
        return -1;
    }

    public static void main(String[] args) {
        TreeSet<Integer> sorted = new TreeSet<>((a, b) -> {
            System.out.print('.');
            return b - a;
        });
        Map<String, Double> rates = new LinkedHashMap<>();
        Deque<String> words = new ArrayDeque<>();
        Link first = null;
        for (int i = 0; i < 60; i++) {
            sorted.add(i);
            rates.put("r" + i, i == 50 ? null : i / 7.0);
            words.add("x".repeat(i % 9));
            first = new Link(i, first);
        }
        for (Set<Integer> set : List.of(sorted, sorted.subSet(50, 10), new HashSet<>(sorted), Collections.unmodifiableSet(sorted))) {
            List<Double> out = new LinkedList<>();
            overSet(set, out);
            System.out.println(out);
        }
        attempt(() -> overEntries(rates));
        System.out.println(overIterator(words) + " " + overLinks(first) + " " + untilEnough(25));
        byRecurrence(7, 40);
        overArray(new short[] {4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15});
        double[] values = new double[90];
        System.out.println(downwards(values) + Arrays.toString(values));
    }
}
