// The usual ways to write a recursive sort or map, on good and bad ranges.
// expect: fork hoare
// expect: fork crossing
// expect: fork mergeSort
// expect: fork sortCopies
// expect: fork inversions
// expect: fork sortFields
// expect: fork divide
package recursivesorts;

import java.util.Arrays;
import java.util.Random;

public class RecursiveSorts {
    private int[] data;
    private int[] spare;

    static void swap(int[] a, int i, int j) {
        int t = a[i];
        a[i] = a[j];
        a[j] = t;
    }

    static void hoare(int[] a, int lo, int hi) {
        if (lo >= hi) return;
        int pivot = a[(lo + hi) / 2], i = lo - 1, j = hi + 1;
        while (true) {
            do { i++; } while (a[i] < pivot);
            do { j--; } while (a[j] > pivot);
            if (i >= j) break;
            swap(a, i, j);
        }
        hoare(a, lo, j);
        hoare(a, j + 1, hi);
    }

    static void crossing(int[] a, int lo, int hi) {
        int i = lo, j = hi;
        int pivot = a[lo + (hi - lo) / 2];
        while (i <= j) {
            while (a[i] < pivot) i++;
            while (a[j] > pivot) j--;
            if (i <= j) swap(a, i++, j--);
        }
        if (lo < j) crossing(a, lo, j); // the lower part
        if (i < hi) crossing(a, i, hi);
    }

    static void mergeSort(int[] a, int left, int right) {
        if (left < right) {
            int mid = (left + right) / 2;
            mergeSort(a, left, mid);
            mergeSort(a, mid + 1, right);
            int[] merged = new int[right - left + 1];
            int i = left, j = mid + 1, k = 0;
            while (i <= mid && j <= right) merged[k++] = a[i] <= a[j] ? a[i++] : a[j++];
            while (i <= mid) merged[k++] = a[i++];
            while (j <= right) merged[k++] = a[j++];
            System.arraycopy(merged, 0, a, left, merged.length);
        }
    }

    static void sortCopies(int[] a) {
        if (a.length < 2) return;
        int mid = a.length / 2;
        int[] left = Arrays.copyOfRange(a, 0, mid);
        int[] right = Arrays.copyOfRange(a, mid, a.length);
        sortCopies(left);
        sortCopies(right);
        int i = 0, j = 0, k = 0;
        while (i < left.length && j < right.length) a[k++] = left[i] <= right[j] ? left[i++] : right[j++];
        while (i < left.length) a[k++] = left[i++];
        while (j < right.length) a[k++] = right[j++];
    }

    static long inversions(int[] a, int[] b, int lo, int hi) {
        if (hi - lo < 2) return 0;
        int mid = (lo + hi) >>> 1;
        long count = inversions(a, b, lo, mid);
        count += inversions(a, b, mid, hi);
        for (int k = lo, i = lo, j = mid; k < hi; k++) {
            if (j == hi || i < mid && a[i] <= a[j]) {
                b[k] = a[i++];
            } else {
                count += mid - i;
                b[k] = a[j++];
            }
        }
        System.arraycopy(b, lo, a, lo, hi - lo);
        return count;
    }

    void sortFields(int lo, int hi) {
        if (hi <= lo) return;
        int mid = lo + (hi - lo) / 2;
        sortFields(lo, mid);
        sortFields(mid + 1, hi);
        for (int k = lo; k <= hi; k++) spare[k] = data[k];
        int i = lo, j = mid + 1;
        for (int k = lo; k <= hi; k++) {
            if (i > mid) data[k] = spare[j++];
            else if (j > hi) data[k] = spare[i++];
            else if (less(spare[j], spare[i])) data[k] = spare[j++];
            else data[k] = spare[i++];
        }
    }

    boolean less(int a, int b) {
        return a < b;
    }

    static void divide(int[] a, int from, int length) {
        if (length <= 4) {
            for (int i = from; i < from + length; i++) a[i] = 100_000 / a[i];
            return;
        }
        int half = length / 2;
        divide(a, from, half);
        divide(a, from + half, length - half);
    }

    static void attempt(java.util.function.Consumer<int[]> work) {
        int[] a = new Random(5).ints(200, 1, 90).toArray();
        try {
            work.accept(a);
        } catch (RuntimeException e) {
            System.out.println(e);
        }
        System.out.println(Arrays.toString(a));
    }

    public static void main(String[] args) {
        for (int hi : new int[] {199, 120, 200}) {
            attempt(a -> hoare(a, 3, hi));
            attempt(a -> crossing(a, 3, hi));
            attempt(a -> mergeSort(a, 3, hi));
            attempt(a -> System.out.println(inversions(a, new int[200], 3, hi + 1)));
            attempt(a -> inversions(a, a, 3, hi + 1));
            attempt(a -> divide(a, 1, hi));
        }
        attempt(RecursiveSorts::sortCopies);
        attempt(a -> {
            a[77] = 0;
            divide(a, 0, 200);
        });
        RecursiveSorts descending = new RecursiveSorts() {
            @Override
            boolean less(int a, int b) {
                return a > b;
            }
        };
        for (RecursiveSorts sorter : new RecursiveSorts[] {new RecursiveSorts(), descending}) {
            attempt(a -> {
                sorter.data = a;
                sorter.spare = new int[200];
                sorter.sortFields(0, 199);
            });
        }
    }
}
