import java.io.PrintStream;
import java.util.AbstractList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;

/**
 * The arguments of one call: those of {@link Inputs}, and the collections, generators and callbacks of the mode
 * {@code everyday}. Some of these print when they are read, and some change the other arguments when they are written to.
 */
final class Surroundings {
    private final Map<String, Object> made = new HashMap<>();
    private final Inputs inputs;
    private final long seed;
    private final int faultRate;
    private int meddlings;

    Surroundings(long seed, int faultRate) {
        this.inputs = new Inputs(seed, faultRate);
        this.seed = seed;
        this.faultRate = faultRate;
    }

    @SuppressWarnings("unchecked")
    <T> T argument(String name) {
        if (!made.containsKey(name)) {
            made.put(name, make(name, new SplittableRandom(seed * 1_000_003 + name.hashCode())));
        }
        return (T) made.get(name);
    }

    private Object make(String name, SplittableRandom random) {
        boolean isOdd = random.nextInt(100) < 2 * faultRate;
        switch (name) {
            case "console":
                if (isOdd) {
                    System.setOut(meddlingStream(System.out));
                }
                return System.out;
            case "callback":
                return new Runnable() {
                    @Override
                    public void run() {
                        meddle();
                    }
                };
            case "bag":
            case "source":
                return collection(random, isOdd);
            case "cursor":
                return collection(random, isOdd).iterator();
            case "members":
                return set(random, isOdd);
            case "rates":
                return map(random, isOdd);
            case "totals":
                return isOdd ? argument("rates") : map(random, false);
            case "sink":
                return sink(random, isOdd);
            case "rows":
                int[][] rows = argument("g");
                return rows == null ? null : new ArrayList<>(Arrays.asList(rows));
            case "words":
                return numbers(random).stream().map(it -> isOdd && it == 9 ? null : "a short sentence".substring(it)).collect(Collectors.toList());
            case "chain":
                return chain(random, isOdd ? random.nextInt(5) : 10);
            case "rng":
                return isOdd && random.nextBoolean() ? loudRandom() : new Random(random.nextLong());
            case "spare":
                return isOdd ? argument("rng") : new Random(random.nextLong());
            case "splitter":
                return random;
            default:
                return inputs.get(name);
        }
    }

    private static List<Integer> numbers(SplittableRandom random) {
        return random.ints(10, 0, 14).boxed().collect(Collectors.toCollection(ArrayList::new));
    }

    private Collection<Integer> collection(SplittableRandom random, boolean isOdd) {
        List<Integer> numbers = numbers(random);
        switch (isOdd ? 5 + random.nextInt(6) : random.nextInt(5)) {
            case 0:
                return new LinkedList<>(numbers);
            case 1:
                return new ArrayDeque<>(numbers);
            case 2:
                return set(random, false);
            case 5:
                return loudList(numbers);
            case 6:
                return Collections.unmodifiableList(loudList(numbers));
            case 7:
                return new PriorityQueue<>(numbers);
            case 8:
                return new CopyOnWriteArrayList<>(numbers);
            case 9:
                return this.<Map<String, Integer>>argument("rates").values();
            case 10:
                numbers.set(6, null);
                return numbers;
            default:
                return numbers;
        }
    }

    private static Set<Integer> set(SplittableRandom random, boolean isOdd) {
        Set<Integer> set = isOdd ? new TreeSet<>((one, two) -> Cell.say(".") * (two - one))
                : random.nextBoolean() ? new HashSet<>() : random.nextBoolean() ? new LinkedHashSet<>() : new TreeSet<>();
        set.addAll(numbers(random));
        return isOdd && random.nextBoolean() ? ((TreeSet<Integer>) set).headSet(1) : set;
    }

    private static Map<String, Integer> map(SplittableRandom random, boolean isOdd) {
        // To read a map that keeps the order of access is to change it.
        Map<String, Integer> map = !isOdd ? random.nextBoolean() ? new HashMap<>() : new TreeMap<>()
                : random.nextBoolean() ? new LinkedHashMap<>(16, 0.75f, true) : new TreeMap<>((one, two) -> Cell.say(".") * one.compareTo(two));
        for (int number : numbers(random)) {
            map.put("key" + map.size(), number);
        }
        return map;
    }

    private List<Integer> sink(SplittableRandom random, boolean isOdd) {
        Object bag = argument("bag");
        if (isOdd && random.nextBoolean() && (bag instanceof ArrayList || bag instanceof LinkedList)) {
            return argument("bag");
        }
        return !isOdd ? new ArrayList<>() : new ArrayList<Integer>() {
            private static final long serialVersionUID = 1;

            @Override
            public boolean add(Integer number) {
                meddle();
                return super.add(number);
            }
        };
    }

    private static Link chain(SplittableRandom random, int length) {
        return length == 0 ? null : new Link(random.nextInt(9), chain(random, length - 1));
    }

    private static List<Integer> loudList(List<Integer> numbers) {
        return new AbstractList<Integer>() {
            @Override
            public Integer get(int index) {
                Cell.say("get ");
                return numbers.get(index);
            }

            @Override
            public int size() {
                return numbers.size();
            }
        };
    }

    private static Random loudRandom() {
        return new Random(5) {
            private static final long serialVersionUID = 1;

            @Override
            protected int next(int bits) {
                Cell.say("draw ");
                return super.next(bits);
            }
        };
    }

    private PrintStream meddlingStream(PrintStream plain) {
        return new PrintStream(plain) {
            @Override
            public void write(byte[] bytes, int from, int length) {
                plain.write(bytes, from, length);
                meddle();
            }
        };
    }

    /** Changes the arguments that have been made. Numbers stay small, and nothing grows, so that loops still end. */
    private void meddle() {
        int by = ++meddlings;
        for (String name : new String[] {"a", "b", "x", "g", "p", "cell", "cells", "chain", "rng"}) {
            nudge(made.get(name), by);
        }
    }

    @SuppressWarnings("unchecked")
    private static void nudge(Object value, int by) {
        if (value instanceof int[]) {
            Arrays.setAll((int[]) value, at -> (((int[]) value)[at] + by & 7) + 1);
        } else if (value instanceof double[]) {
            Arrays.setAll((double[]) value, at -> ((double[]) value)[at] + 1);
        } else if (value instanceof Object[]) {
            Arrays.stream((Object[]) value).forEach(element -> nudge(element, by));
        } else if (value instanceof List && ((List<?>) value).size() > 5) {
            ((List<Integer>) value).set(5, by & 7);
        } else if (value instanceof Cell) {
            ((Cell) value).value ^= by & 3;
        } else if (value instanceof Link) {
            ((Link) value).value ^= by & 3;
            nudge(((Link) value).next, by);
        } else if (value instanceof Random && by % 4 == 0) {
            ((Random) value).setSeed(by);
        }
    }
}
