import java.util.Arrays;

public class ForkedRecursion {
    static long choose(int n, int k) {
        if (k == 0 || k == n) {
            return 1;
        }
        return choose(n - 1, k - 1) + choose(n - 1, k);
    }

    static void quickSort(int[] a, int lo, int hi) {
        if (lo >= hi) {
            return;
        }
        int pivot = a[hi];
        int boundary = lo;
        for (int k = lo; k < hi; k++) {
            int moved = a[k];
            if (moved < pivot) {
                a[k] = a[boundary];
                a[boundary++] = moved;
            }
        }
        a[hi] = a[boundary];
        a[boundary] = pivot;
        quickSort(a, lo, boundary - 1); // below the pivot
        quickSort(a, boundary + 1, hi);
    }

    static int queens(int n, int row, int columns, int rising, int falling) {
        if (row == n) {
            return 1;
        }
        int boards = 0;
        for (int column = 0; column < n; column++) {
            int bit = 1 << column;
            if (((columns | rising | falling) & bit) == 0) {
                boards += queens(n, row + 1, columns | bit, (rising | bit) << 1, (falling | bit) >> 1);
            }
        }
        return boards;
    }

    // The halves share their middle element.
    static void smooth(int[] a, int lo, int hi) {
        if (hi - lo < 2) {
            a[hi] += a[lo];
            return;
        }
        int mid = (lo + hi) >>> 1;
        smooth(a, lo, mid);
        smooth(a, mid, hi);
    }

    public static void main(String[] args) {
        int[] a = {5, 3, 9, 1, 7, 2, 8};
        quickSort(a, 0, a.length - 1);
        smooth(a, 0, a.length - 1);
        System.out.println(Arrays.toString(a));
        System.out.println(choose(12, 5));
        System.out.println(queens(6, 0, 0, 0, 0));
    }
}
