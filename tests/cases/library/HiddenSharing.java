// Each loop seems to work on objects of its own, but reaches a shared one through a view, a slot or a function.
package hiddensharing;

import java.nio.ByteBuffer;
import java.util.*;
import java.util.function.IntConsumer;
import java.util.stream.*;

public class HiddenSharing {
    static final class Pair {
        final Map<Integer, int[]> cells = new HashMap<>();
        final Collection<int[]> values = cells.values();
    }

    static int[] target;

    static void bump(int[] cell, int by) {
        cell[0] = cell[0] * 31 + by;
    }

    static void throughValues(int[] shared, int n) {
        for (int i = 0; i < n; i++) {
            Map<String, int[]> own = new HashMap<>();
            own.put("new", new int[1]);
            own.put("old", shared);
            for (Map.Entry<String, int[]> entry : own.entrySet()) {
                bump(entry.getValue(), i);
            }
        }
    }

    static void throughKeys(int[] shared, int n) {
        for (int i = 0; i < n; i++) {
            Map<int[], int[]> own = new LinkedHashMap<>();
            own.put(shared, new int[1]);
            bump(own.keySet().iterator().next(), i);
        }
    }

    static void throughEarlierView(int[] shared, int n) {
        for (int i = 0; i < n; i++) {
            Pair pair = new Pair();
            pair.cells.put(1, shared);
            for (int[] cell : pair.values) {
                bump(cell, i);
            }
        }
    }

    static void throughSetValue(int[] shared, int n) {
        for (int i = 0; i < n; i++) {
            Map<Integer, int[]> own = new TreeMap<>();
            own.put(1, new int[1]);
            own.entrySet().iterator().next().setValue(shared);
            bump(own.get(1), i);
        }
    }

    static void throughSubList(int[] shared, int n) {
        for (int i = 0; i < n; i++) {
            List<int[]> own = new ArrayList<>();
            own.subList(0, 0).listIterator().add(shared);
            bump(own.get(0), i);
        }
    }

    static void throughArray(Integer[] boxes, byte[] bytes, int n) {
        for (int i = 0; i < n; i++) {
            Arrays.asList(boxes).set(0, i);
        }
        for (int i = 0; i < n; i++) {
            ByteBuffer.wrap(bytes).put((byte) i);
        }
    }

    static void throughIterator(Set<Integer> shared, int[] out) {
        for (int i = 0; i < out.length; i++) {
            Iterator<Integer> each = shared.iterator();
            out[i] = each.next();
            each.remove();
        }
    }

    static void throughCollector(int[] shared, List<Integer> log, int n) {
        for (int i = 0; i < n; i++) {
            bump(Stream.of(new int[1], shared).collect(Collectors.groupingBy(it -> 1)).get(1).get(1), i);
        }
        for (int i = 0; i < n; i++) {
            Stream.of(i).collect(Collectors.toCollection(() -> log));
        }
        for (int i = 0; i < n; i++) {
            bump(Stream.of(new int[1], new int[1]).reduce((a, b) -> shared).get(), i);
        }
    }

    static IntStream bumping(int by) {
        return IntStream.of(by, by).peek(it -> bump(target, it));
    }

    static void throughLateStream(int[] shared, int n) {
        for (int i = 0; i < n; i++) {
            int[][] holder = {new int[1]};
            IntStream late = IntStream.of(i, i).peek(it -> bump(holder[0], it));
            holder[0] = shared;
            late.sum();
        }
        for (int i = 0; i < n; i++) {
            bumping(i).sum();
        }
    }

    static void throughLambda(int[] shared, int n) {
        for (int i = 0; i < n; i++) {
            int[] own = new int[1];
            IntConsumer step = i % 2 == 0 ? it -> bump(own, it) : it -> bump(shared, it);
            step.accept(i);
        }
    }

    static void descend(List<int[]> cells, int[] shared, int depth, int by) {
        if (depth == 0) {
            bump(cells.get(0), by);
        } else {
            descend(depth == 1 ? List.of(shared) : cells, shared, depth - 1, by);
        }
    }

    static void throughRecursion(int[] shared, int n) {
        for (int i = 0; i < n; i++) {
            descend(List.of(new int[1]), shared, 3, i);
        }
    }

    static void throughAnyObject(int[] shared, int n) {
        for (int i = 0; i < n; i++) {
            ArrayList<int[]> own = new ArrayList<>();
            Object[] both = {own, null};
            ((ArrayList<?>) both[0]).clear();
            int[][] cells = {new int[1]};
            int[][][] holders = {cells};
            Arrays.copyOf(holders, 1)[0][0] = shared;
            bump(cells[0], i);
        }
    }

    public static void main(String[] args) {
        int[] shared = target = new int[1];
        int n = 50;
        throughValues(shared, n);
        throughKeys(shared, n);
        throughEarlierView(shared, n);
        throughSetValue(shared, n);
        throughSubList(shared, n);
        throughLateStream(shared, n);
        throughLambda(shared, n);
        throughRecursion(shared, n);
        throughAnyObject(shared, n);
        List<Integer> log = new ArrayList<>();
        throughCollector(shared, log, n);
        Integer[] boxes = {0};
        byte[] bytes = {0};
        throughArray(boxes, bytes, n);
        int[] out = new int[n];
        throughIterator(new LinkedHashSet<>(log), out);
        System.out.println(shared[0] + " " + log + boxes[0] + " " + bytes[0] + Arrays.toString(out));
    }
}
