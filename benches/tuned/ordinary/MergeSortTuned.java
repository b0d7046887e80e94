package ordinary;

import support.Parallel;

/** Halves in parallel, down to a cut-off. */
public class MergeSortTuned extends MergeSort {
    private static void fork(int[] a, int[] buffer, int from, int to) {
        if (to - from < 8192) {
            sort(a, buffer, from, to);
            return;
        }
        int middle = (from + to) >>> 1;
        Parallel.both(() -> fork(a, buffer, from, middle), () -> fork(a, buffer, middle, to));
        merge(a, buffer, from, middle, to);
    }

    @Override
    public Object get() {
        int[] a = unsorted.clone();
        fork(a, new int[a.length], 0, a.length);
        return a;
    }
}
