package open;

import support.Parallel;

/** Halves in parallel, down to a cut-off. */
public class ComparatorSortTuned extends ComparatorSort {
    private void fork(Integer[] a, Integer[] buffer, int from, int to) {
        if (to - from < 4096) {
            sort(a, buffer, from, to, descending);
            return;
        }
        int middle = (from + to) >>> 1;
        Parallel.both(() -> fork(a, buffer, from, middle), () -> fork(a, buffer, middle, to));
        merge(a, buffer, from, middle, to, descending);
    }

    @Override
    public Object get() {
        Integer[] a = unsorted.clone();
        fork(a, new Integer[a.length], 0, a.length);
        return a;
    }
}
