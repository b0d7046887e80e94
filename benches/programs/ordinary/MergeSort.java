package ordinary;

import java.util.function.Supplier;
import support.Inputs;

/** Top-down merge sort with one buffer. */
public class MergeSort implements Supplier<Object> {
    final int[] unsorted = Inputs.ints(200_000, Integer.MAX_VALUE, 19);

    static void sort(int[] a, int[] buffer, int from, int to) {
        if (to - from < 2) {
            return;
        }
        int middle = (from + to) >>> 1;
        sort(a, buffer, from, middle);
        sort(a, buffer, middle, to);
        merge(a, buffer, from, middle, to);
    }

    static void merge(int[] a, int[] buffer, int from, int middle, int to) {
        int left = from;
        int right = middle;
        for (int k = from; k < to; k++) {
            if (right >= to || left < middle && a[left] <= a[right]) {
                buffer[k] = a[left++];
            } else {
                buffer[k] = a[right++];
            }
        }
        System.arraycopy(buffer, from, a, from, to - from);
    }

    @Override
    public Object get() {
        int[] a = unsorted.clone();
        sort(a, new int[a.length], 0, a.length);
        return a;
    }
}
