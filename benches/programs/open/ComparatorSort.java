package open;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.Supplier;
import support.Inputs;

/** A generic merge sort with a comparator from its client. */
public class ComparatorSort implements Supplier<Object> {
    final Integer[] unsorted = Arrays.stream(Inputs.ints(100_000, 1 << 30, 32)).boxed().toArray(Integer[]::new);
    final Comparator<Integer> descending = (a, b) -> Integer.compare(b, a);

    public static <T> void sort(T[] a, T[] buffer, int from, int to, Comparator<T> order) {
        if (to - from < 2) {
            return;
        }
        int middle = (from + to) >>> 1;
        sort(a, buffer, from, middle, order);
        sort(a, buffer, middle, to, order);
        merge(a, buffer, from, middle, to, order);
    }

    static <T> void merge(T[] a, T[] buffer, int from, int middle, int to, Comparator<T> order) {
        int left = from;
        int right = middle;
        for (int k = from; k < to; k++) {
            if (right >= to || left < middle && order.compare(a[left], a[right]) <= 0) {
                buffer[k] = a[left++];
            } else {
                buffer[k] = a[right++];
            }
        }
        System.arraycopy(buffer, from, a, from, to - from);
    }

    @Override
    public Object get() {
        Integer[] a = unsorted.clone();
        sort(a, new Integer[a.length], 0, a.length, descending);
        return a;
    }
}
