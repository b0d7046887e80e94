package everyday;

import support.Parallel;

/** Batches of seeds in parallel. */
public class SeedSearchTuned extends SeedSearch {
    @Override
    public Object get() {
        boolean[] good = new boolean[100];
        for (int next = 0; next < SEEDS; next += good.length) {
            int first = next;
            Parallel.each(0, good.length, i -> good[i] = hasWayThrough(first + i));
            for (int i = 0; i < good.length; i++) {
                if (good[i]) {
                    return first + i;
                }
            }
        }
        return -1;
    }
}
