import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedList;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * The arguments of one call. Each depends on the seed and its name alone, so shrinking leaves it as it is. Plait sees
 * this file, and so these subclasses, only in the modes that need the whole program.
 */
final class Inputs {
    private final Map<String, Object> made = new HashMap<>();
    private final long seed;
    /** In per cent: how often a value is null, short, shared, extreme or of a subclass. */
    private final int faultRate;

    Inputs(long seed, int faultRate) {
        this.seed = seed;
        this.faultRate = faultRate;
    }

    Object get(String name) {
        if (!made.containsKey(name)) {
            made.put(name, make(name, new SplittableRandom(seed * 1_000_003 + name.hashCode())));
        }
        return made.get(name);
    }

    @SuppressWarnings("unchecked")
    <T> T argument(String name) {
        return (T) get(name);
    }

    private Object make(String name, SplittableRandom random) {
        int n = name.equals("n") ? 0 : (Integer) get("n");
        boolean isFaulty = isFaulty(random);
        switch (name) {
            case "n":
                return isFaulty ? random.nextInt(-1, 14) : 8;
            case "width":
                return isFaulty ? random.nextInt(-1, 10) : n;
            case "k":
                int[] extremes = {Integer.MAX_VALUE, Integer.MAX_VALUE - 8, Integer.MIN_VALUE, 1 << 30, -1, -8};
                return isFaulty ? extremes[random.nextInt(extremes.length)] : random.nextInt(4);
            case "trip":
                return random.nextInt(4) == 0 ? Math.max(2, random.nextInt(-2, 8)) : 40;
            case "sizes":
                return new int[] {isFaulty ? 5 : n, 0};
            case "text":
                return isFaulty ? "short" : "a longer piece of text";
            default:
                return isFaulty && random.nextInt(5) == 0 ? null : object(name, random, isFaulty);
        }
    }

    private Object object(String name, SplittableRandom random, boolean isFaulty) {
        int n = Math.max((Integer) get("n"), 0);
        int length = isFaulty ? random.nextInt(n + 2) : seed % 3 == 0 ? n : 18;
        String twin = twinOf(name, random);
        if (twin != null && isFaulty(random)) {
            return get(twin);
        }
        switch (name) {
            case "flat":
                return ints(random, isFaulty ? 40 : 400);
            case "x":
            case "y":
                return random.doubles(length, 0.01, 9).map(it -> it * it * it).toArray();
            case "g":
            case "h":
                return filled(new int[length][], random, () -> isFaulty(random) && isFaulty(random) ? row(random) : ints(random, 18));
            case "p":
            case "q":
                Integer[] items = filled(new Integer[isFaulty ? length : n], random, () -> random.nextInt(9));
                return isFaulty(random) ? new LinkedList<>(Arrays.asList(items)) : new ArrayList<>(Arrays.asList(items));
            case "cell":
            case "other":
                return cell(random);
            case "cells":
                return filled(new Cell[length], random, () -> cell(random));
            case "things":
                return filled(isFaulty(random) ? new Integer[length] : new Object[length], random, () -> 3);
            case "op":
            case "second":
                return op(random);
            case "meter":
            case "gauge":
                return random.nextInt(3) == 0 ? new Touchy() : new Meter();
            case "tree":
                return tree(random, 3);
            default:
                return ints(random, length);
        }
    }

    private static String twinOf(String name, SplittableRandom random) {
        String[] pairs = {"b", "a", "c", random.nextBoolean() ? "a" : "b", "y", "x", "h", "g", "q", "p", "other", "cell", "second", "op", "gauge", "meter"};
        for (int n = 0; n < pairs.length; n += 2) {
            if (pairs[n].equals(name)) {
                return pairs[n + 1];
            }
        }
        return null;
    }

    private boolean isFaulty(SplittableRandom random) {
        return random.nextInt(100) < faultRate;
    }

    private int[] ints(SplittableRandom random, int length) {
        return random.ints(length, isFaulty(random) ? -2 : 1, 9).toArray();
    }

    private int[] row(SplittableRandom random) {
        return random.nextBoolean() ? (int[]) get("a") : ints(random, random.nextInt(9));
    }

    /** Perhaps with a null, and perhaps with one element twice. */
    private <T> T[] filled(T[] array, SplittableRandom random, java.util.function.Supplier<T> element) {
        Arrays.setAll(array, n -> element.get());
        int reach = Math.min(array.length, 8);
        if (reach > 0 && isFaulty(random)) {
            array[random.nextInt(reach)] = array[random.nextInt(reach)];
        }
        if (reach > 0 && isFaulty(random) && random.nextBoolean()) {
            array[random.nextInt(reach)] = null;
        }
        return array;
    }

    private Cell cell(SplittableRandom random) {
        Cell cell = isFaulty(random) && random.nextBoolean() ? new Noisy() : new Cell(random.nextInt(9));
        cell.data = isFaulty(random) ? row(random) : cell.data;
        return cell;
    }

    private Op op(SplittableRandom random) {
        switch (random.nextInt(faultRate < 6 ? 1 : 7)) {
            case 1:
                return new Divide();
            case 2:
                return new Accumulate();
            case 3:
                return new Peek((int[]) get("a"));
            case 4:
                return new Wrap(op(random));
            case 5:
                return argument -> Cell.say(argument + " ");
            default:
                return new Square();
        }
    }

    private Tree tree(SplittableRandom random, int height) {
        Tree tree = new Tree();
        tree.value = random.nextInt(isFaulty(random) ? 0 : 1, 5);
        if (height > 0) {
            tree.left = tree(random, height - 1);
            tree.right = isFaulty(random) ? tree.left : tree(random, height - 1);
        }
        return tree;
    }

    /** An override whose every call shows. */
    private static final class Noisy extends Cell {
        Noisy() {
            super(2);
        }

        @Override
        int weight(int by) {
            return say(by + " ") + value++;
        }

        @Override
        void add(int amount) {
            value += say(amount + " ");
        }

        @Override
        public String toString() {
            return "noisy " + say("shown ");
        }
    }

    /** Overrides that do all that their bounds allow. */
    private static final class Touchy extends Meter {
        /*@In("Count")*/ private int additions;

        @Override
        void add(int amount) {
            count -= amount * ++additions;
        }

        @Override
        void raise(int by) {
            peak += 60 / (by - 5);
        }

        @Override
        int scaled(int by) {
            return additions + 60 / (by - 6);
        }
    }
}
