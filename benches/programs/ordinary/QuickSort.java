package ordinary;

import java.util.function.Supplier;
import support.Inputs;

/** Quicksort with Lomuto's partition. */
public class QuickSort implements Supplier<Object> {
    final double[] unsorted = Inputs.doubles(200_000, 20);

    static void sort(double[] a, int low, int high) {
        if (low < high) {
            int pivot = partition(a, low, high);
            sort(a, low, pivot - 1);
            sort(a, pivot + 1, high);
        }
    }

    static int partition(double[] a, int low, int high) {
        double pivot = a[high];
        int next = low;
        for (int i = low; i < high; i++) {
            if (a[i] < pivot) {
                swap(a, i, next);
                next++;
            }
        }
        swap(a, next, high);
        return next;
    }

    private static void swap(double[] a, int i, int j) {
        double kept = a[i];
        a[i] = a[j];
        a[j] = kept;
    }

    @Override
    public Object get() {
        double[] a = unsorted.clone();
        sort(a, 0, a.length - 1);
        return a;
    }
}
