package ordinary;

import support.Parallel;

/** Both sides in parallel, down to a cut-off. */
public class QuickSortTuned extends QuickSort {
    private static void fork(double[] a, int low, int high) {
        if (high - low < 4096) {
            sort(a, low, high);
            return;
        }
        int pivot = partition(a, low, high);
        Parallel.both(() -> fork(a, low, pivot - 1), () -> fork(a, pivot + 1, high));
    }

    @Override
    public Object get() {
        double[] a = unsorted.clone();
        fork(a, 0, a.length - 1);
        return a;
    }
}
