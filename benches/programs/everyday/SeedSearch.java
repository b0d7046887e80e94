package everyday;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Random;
import java.util.function.Supplier;

/** Returns from the loop at the first seed whose maze has a way through. Each maze has a `Random` of its own. */
public class SeedSearch implements Supplier<Object> {
    static final int SEEDS = 1_000_000;
    private static final int SIZE = 40;

    static boolean hasWayThrough(int seed) {
        Random random = new Random(seed);
        boolean[] open = new boolean[SIZE * SIZE];
        for (int cell = 0; cell < open.length; cell++) {
            open[cell] = random.nextInt(1000) < 470;
        }
        Deque<Integer> reached = new ArrayDeque<>();
        for (int cell = 0; cell < SIZE; cell++) {
            enter(cell, open, reached);
        }
        while (!reached.isEmpty()) {
            int cell = reached.poll();
            if (cell >= open.length - SIZE) {
                return true;
            }
            enter(cell + SIZE, open, reached);
            if (cell >= SIZE) {
                enter(cell - SIZE, open, reached);
            }
            if (cell % SIZE > 0) {
                enter(cell - 1, open, reached);
            }
            if (cell % SIZE < SIZE - 1) {
                enter(cell + 1, open, reached);
            }
        }
        return false;
    }

    private static void enter(int cell, boolean[] open, Deque<Integer> reached) {
        if (open[cell]) {
            open[cell] = false;
            reached.add(cell);
        }
    }

    static int firstGoodSeed() {
        for (int seed = 0; seed < SEEDS; seed++) {
            if (hasWayThrough(seed)) {
                return seed;
            }
        }
        return -1;
    }

    @Override
    public Object get() {
        return firstGoodSeed();
    }
}
