// The JDK calls methods of keys, elements and comparators, and each of these has an effect.
package noisykeys;

import java.util.*;
import java.util.stream.*;

public class NoisyKeys {
    static int noise;

    static int note(int value) {
        noise = noise * 31 + value;
        return value;
    }

    record Hashed(int id) {
        @Override
        public int hashCode() {
            return note(id);
        }
    }

    record Wrapped(Hashed inner, String name) {}

    /** All of these fall into the bin of the number 0, which becomes a tree. */
    record Crowded(int id) implements Comparable<Crowded> {
        @Override
        public int hashCode() {
            return 0;
        }

        @Override
        public int compareTo(Crowded other) {
            return note(id) - other.id;
        }
    }

    record Shown(int id) {
        @Override
        public String toString() {
            return "" + note(id);
        }
    }

    record Formatted(int id) implements Formattable {
        @Override
        public void formatTo(Formatter to, int flags, int width, int precision) {
            note(id);
        }
    }

    static class Base {}

    static final Comparator<Integer> NOISY = Comparator.comparing(NoisyKeys::note);

    static void hashes(int n) {
        for (int i = 0; i < n; i++) {
            new HashSet<Wrapped>().add(new Wrapped(new Hashed(i), "a"));
        }
        for (int i = 0; i < n; i++) {
            Stream.of(List.of(new Hashed(i))).distinct().count();
        }
    }

    static void crowds(int n) {
        for (int i = 0; i < n; i++) {
            Set<Crowded> own = new HashSet<>(64);
            for (int k = 0; k < 12; k++) {
                own.add(new Crowded(i + k));
            }
        }
    }

    /** Keys that an earlier piece of code put there are compared when a plain one crowds their bin. */
    static void crowdsOthers(List<Map<Object, Integer>> maps) {
        for (int i = 0; i < maps.size(); i++) {
            maps.get(i).put(0, i);
        }
    }

    static void orders(int n) {
        for (int i = 0; i < n; i++) {
            Arrays.asList(i, 3).sort(NOISY.reversed());
        }
        for (int i = 0; i < n; i++) {
            Map<Integer, Integer> own = new TreeMap<>(NOISY);
            own.put(i, i);
        }
        for (int i = 0; i < n; i++) {
            Queue<Crowded> own = new PriorityQueue<>(List.of(new Crowded(i), new Crowded(2)));
        }
    }

    static void shows(int n) {
        for (int i = 0; i < n; i++) {
            String.format("%d %s", i, new Shown(i));
        }
        for (int i = 0; i < n; i++) {
            String.format("%s", new Formatted(i));
        }
        for (int i = 0; i < n; i++) {
            Map.of(1, new Shown(i)).toString();
        }
    }

    static void subclasses(Base[] keys) {
        for (int i = 0; i < keys.length; i++) {
            new HashSet<Base>().add(keys[i]);
        }
    }

    /** The list is said to hold strings, and no cast checks that. */
    static void polluted(List<String> names, Set<String> known, int[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = known.contains(names.get(i)) ? 1 : 0;
            out[i] += new HashSet<>(names).size();
        }
    }

    @SuppressWarnings("unchecked")
    public static void main(String[] args) {
        int n = 40;
        hashes(n);
        crowds(n);
        orders(n);
        shows(n);
        Base[] keys = new Base[n];
        List<Object> names = new ArrayList<>();
        List<Map<Object, Integer>> maps = new ArrayList<>();
        for (int i = 0; i < n; i++) {
            int id = i;
            keys[i] = new Base() {
                @Override
                public int hashCode() {
                    return note(id);
                }

                @Override
                public boolean equals(Object other) {
                    return this == other;
                }
            };
            names.add(new Hashed(i));
            maps.add(new HashMap<>(64));
            for (int k = 0; k < 8; k++) {
                maps.get(i).put(new Crowded(i + k), k);
            }
        }
        subclasses(keys);
        crowdsOthers(maps);
        polluted((List<String>) (List<?>) names, new HashSet<>(Set.of("a")), new int[n]);
        System.out.println(noise);
    }
}
