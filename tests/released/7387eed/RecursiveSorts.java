// The usual ways to write a recursive sort or map, on good and bad ranges.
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
        /*@Keep("generated")*/
        if (plait.runtime.Task.isEnabled()
                && lo >= 0
                && (long) hi + 1 >= lo
                && hi <= 536870911
                && a != null
                && a.length > hi) {
            final plait.runtime.Task task = plait.runtime.Task.open(2020395963, hi + 1 - lo,
                    plait.runtime.Task.WRITES | plait.runtime.Task.UNPRICED);
            try {
                hoare$task(task, a, lo, hi);
                return;
            } catch (Throwable thrown) {
                throw task.fail(thrown);
            } finally {
                task.close();
            }
        }
        hoare$plain(a, lo, hi);
    }

    /*@Keep("generated")*/
    private static void hoare$plain(int[] a, int lo, int hi) {
        if (lo >= hi) return;
        int pivot = a[(lo + hi) / 2], i = lo - 1, j = hi + 1;
        while (true) {
            do { i++; } while (a[i] < pivot);
            do { j--; } while (a[j] > pivot);
            if (i >= j) break;
            swap(a, i, j);
        }
        hoare$plain(a, lo, j);
        hoare$plain(a, j + 1, hi);
    }

    /*@Keep("generated")*/
    private static void hoare$task(plait.runtime.Task task, int[] a, int lo, int hi) {
        if (lo >= hi) return;
        int pivot = a[(lo + hi) / 2], i = lo - 1, j = hi + 1;
        while (true) {
            do { i++; } while (a[i] < pivot);
            do { j--; } while (a[j] > pivot);
            if (i >= j) break;
            swap(a, i, j);
        }
        plait.runtime.Task part = null;
        if (task.splits()) {
            final int j2 = j;
            part = task.fork(child -> {
                hoare$task(child, a, j2 + 1, hi);
                return null;
            });
        }
        hoare$task(task, a, lo, j);
        if (!task.join(part)) {
            hoare$task(task, a, j + 1, hi);
        }
    }

    static void crossing(int[] a, int lo, int hi) {
        /*@Keep("generated")*/
        if (plait.runtime.Task.isEnabled()
                && lo >= 0
                && hi >= lo
                && hi <= 536870911
                && a != null
                && a.length > hi) {
            final plait.runtime.Task task = plait.runtime.Task.open(2031163643, hi + 1 - lo,
                    plait.runtime.Task.WRITES | plait.runtime.Task.UNPRICED);
            try {
                crossing$task(task, a, lo, hi);
                return;
            } catch (Throwable thrown) {
                throw task.fail(thrown);
            } finally {
                task.close();
            }
        }
        crossing$plain(a, lo, hi);
    }

    /*@Keep("generated")*/
    private static void crossing$plain(int[] a, int lo, int hi) {
        int i = lo, j = hi;
        int pivot = a[lo + (hi - lo) / 2];
        while (i <= j) {
            while (a[i] < pivot) i++;
            while (a[j] > pivot) j--;
            if (i <= j) swap(a, i++, j--);
        }
        if (lo < j) crossing$plain(a, lo, j); // the lower part
        if (i < hi) crossing$plain(a, i, hi);
    }

    /*@Keep("generated")*/
    private static void crossing$task(plait.runtime.Task task, int[] a, int lo, int hi) {
        int i = lo, j = hi;
        int pivot = a[lo + (hi - lo) / 2];
        while (i <= j) {
            while (a[i] < pivot) i++;
            while (a[j] > pivot) j--;
            if (i <= j) swap(a, i++, j--);
        }
        plait.runtime.Task part = null;
        if (task.splits()) {
            final int i2 = i;
            part = task.fork(child -> {
                if (i2 < hi) crossing$task(child, a, i2, hi);
                return null;
            });
        }
        if (lo < j) crossing$task(task, a, lo, j); // the lower part
        if (!task.join(part)) {
            if (i < hi) crossing$task(task, a, i, hi);
        }
    }

    static void mergeSort(int[] a, int left, int right) {
        /*@Keep("generated")*/
        if (plait.runtime.Task.isEnabled()
                && left >= 0
                && (long) right + 1 >= left
                && right <= 536870911
                && a != null
                && a.length > right) {
            final plait.runtime.Task task = plait.runtime.Task.open(2066638773, right + 1 - left,
                    plait.runtime.Task.WRITES | plait.runtime.Task.UNPRICED);
            try {
                mergeSort$task(task, a, left, right);
                return;
            } catch (Throwable thrown) {
                throw task.fail(thrown);
            } finally {
                task.close();
            }
        }
        mergeSort$plain(a, left, right);
    }

    /*@Keep("generated")*/
    private static void mergeSort$plain(int[] a, int left, int right) {
        if (left < right) {
            int mid = (left + right) / 2;
            mergeSort$plain(a, left, mid);
            mergeSort$plain(a, mid + 1, right);
            int[] merged = new int[right - left + 1];
            int i = left, j = mid + 1, k = 0;
            while (i <= mid && j <= right) merged[k++] = a[i] <= a[j] ? a[i++] : a[j++];
            while (i <= mid) merged[k++] = a[i++];
            while (j <= right) merged[k++] = a[j++];
            System.arraycopy(merged, 0, a, left, merged.length);
        }
    }

    /*@Keep("generated")*/
    private static void mergeSort$task(plait.runtime.Task task, int[] a, int left, int right) {
        if (left < right) {
            int mid = (left + right) / 2;
            plait.runtime.Task part = null;
            if (task.splits()) {
                part = task.fork(child -> {
                    mergeSort$task(child, a, mid + 1, right);
                    return null;
                });
            }
            mergeSort$task(task, a, left, mid);
            if (!task.join(part)) {
                mergeSort$task(task, a, mid + 1, right);
            }
            int[] merged = new int[right - left + 1];
            int i = left, j = mid + 1, k = 0;
            while (i <= mid && j <= right) merged[k++] = a[i] <= a[j] ? a[i++] : a[j++];
            while (i <= mid) merged[k++] = a[i++];
            while (j <= right) merged[k++] = a[j++];
            System.arraycopy(merged, 0, a, left, merged.length);
        }
    }

    static void sortCopies(int[] a) {
        /*@Keep("generated")*/
        if (plait.runtime.Task.isEnabled()) {
            final plait.runtime.Task task = plait.runtime.Task.open(186611291, a == null ? 0 : a.length,
                    plait.runtime.Task.MAY_NOT_END | plait.runtime.Task.UNPRICED);
            try {
                sortCopies$task(task, a);
                return;
            } catch (Throwable thrown) {
                throw task.fail(thrown);
            } finally {
                task.close();
            }
        }
        sortCopies$plain(a);
    }

    /*@Keep("generated")*/
    private static void sortCopies$plain(int[] a) {
        if (a.length < 2) return;
        int mid = a.length / 2;
        int[] left = Arrays.copyOfRange(a, 0, mid);
        int[] right = Arrays.copyOfRange(a, mid, a.length);
        sortCopies$plain(left);
        sortCopies$plain(right);
        int i = 0, j = 0, k = 0;
        while (i < left.length && j < right.length) a[k++] = left[i] <= right[j] ? left[i++] : right[j++];
        while (i < left.length) a[k++] = left[i++];
        while (j < right.length) a[k++] = right[j++];
    }

    /*@Keep("generated")*/
    private static void sortCopies$task(plait.runtime.Task task, int[] a) {
        if (a.length < 2) return;
        int mid = a.length / 2;
        int[] left = Arrays.copyOfRange(a, 0, mid);
        int[] right = Arrays.copyOfRange(a, mid, a.length);
        plait.runtime.Task part = null;
        if (task.splits()) {
            part = task.fork(child -> {
                sortCopies$task(child, right);
                return null;
            });
        }
        sortCopies$task(task, left);
        if (!task.join(part)) {
            sortCopies$task(task, right);
        }
        int i = 0, j = 0, k = 0;
        while (i < left.length && j < right.length) a[k++] = left[i] <= right[j] ? left[i++] : right[j++];
        while (i < left.length) a[k++] = left[i++];
        while (j < right.length) a[k++] = right[j++];
    }

    static long inversions(int[] a, int[] b, int lo, int hi) {
        /*@Keep("generated")*/
        if (plait.runtime.Task.isEnabled()
                && lo >= 0
                && hi >= lo
                && hi <= 536870912
                && a != null
                && a.length >= hi
                && b != null
                && b.length >= hi) {
            final plait.runtime.Task task = plait.runtime.Task.open(1974475073, hi - lo,
                    plait.runtime.Task.WRITES | plait.runtime.Task.UNPRICED);
            try {
                return inversions$task(task, a, b, lo, hi);
            } catch (Throwable thrown) {
                throw task.fail(thrown);
            } finally {
                task.close();
            }
        }
        return inversions$plain(a, b, lo, hi);
    }

    /*@Keep("generated")*/
    private static long inversions$plain(int[] a, int[] b, int lo, int hi) {
        if (hi - lo < 2) return 0;
        int mid = (lo + hi) >>> 1;
        long count = inversions$plain(a, b, lo, mid);
        count += inversions$plain(a, b, mid, hi);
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

    /*@Keep("generated")*/
    private static long inversions$task(plait.runtime.Task task, int[] a, int[] b, int lo, int hi) {
        if (hi - lo < 2) return 0;
        int mid = (lo + hi) >>> 1;
        plait.runtime.Task part = null;
        if (task.splits()) {
            part = task.fork(child -> inversions$task(child, a, b, mid, hi));
        }
        long count = inversions$task(task, a, b, lo, mid);
        count += task.join(part) ? (long) part.result() : inversions$task(task, a, b, mid, hi);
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
        /*@Keep("generated")*/
        if (getClass() == RecursiveSorts.class
                && plait.runtime.Task.isEnabled()
                && lo >= 0
                && (long) hi + 1 >= lo
                && hi <= 536870911
                && spare != null
                && spare.length > hi
                && data != null
                && data.length > hi) {
            final plait.runtime.Task task = plait.runtime.Task.open(1591054181, hi + 1 - lo,
                    plait.runtime.Task.WRITES | plait.runtime.Task.UNPRICED);
            try {
                sortFields$task(task, lo, hi);
                return;
            } catch (Throwable thrown) {
                throw task.fail(thrown);
            } finally {
                task.close();
            }
        }
        sortFields$plain(lo, hi);
    }

    /*@Keep("generated")*/
    private void sortFields$plain(int lo, int hi) {
        if (hi <= lo) return;
        int mid = lo + (hi - lo) / 2;
        sortFields$plainOn(this, lo, mid);
        sortFields$plainOn(this, mid + 1, hi);
        for (int k = lo; k <= hi; k++) spare[k] = data[k];
        int i = lo, j = mid + 1;
        for (int k = lo; k <= hi; k++) {
            if (i > mid) data[k] = spare[j++];
            else if (j > hi) data[k] = spare[i++];
            else if (less(spare[j], spare[i])) data[k] = spare[j++];
            else data[k] = spare[i++];
        }
    }

    /*@Keep("generated")*/
    private void sortFields$plainOn(RecursiveSorts receiver, int lo, int hi) {
        /*@Keep("generated")*/
        if (receiver != null && receiver.getClass() == RecursiveSorts.class) {
            receiver.sortFields$plain(lo, hi);
        } else {
            receiver.sortFields(lo, hi);
        }
    }

    /*@Keep("generated")*/
    private void sortFields$task(plait.runtime.Task task, int lo, int hi) {
        if (hi <= lo) return;
        int mid = lo + (hi - lo) / 2;
        plait.runtime.Task part = null;
        if (task.splits()) {
            part = task.fork(child -> {
                sortFields$task(child, mid + 1, hi);
                return null;
            });
        }
        sortFields$task(task, lo, mid);
        if (!task.join(part)) {
            sortFields$task(task, mid + 1, hi);
        }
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
        /*@Keep("generated")*/
        if (plait.runtime.Task.isEnabled()
                && from >= 0
                && length >= 0
                && (long) from + length <= 536870912
                && a != null
                && a.length >= (long) from + length) {
            final plait.runtime.Task task = plait.runtime.Task.open(1821556610, length,
                    plait.runtime.Task.WRITES | plait.runtime.Task.UNPRICED);
            try {
                task.save(from, from + length, new Object[] {a});
                divide$task(task, a, from, length);
                return;
            } catch (Throwable thrown) {
                if (!task.undo()) {
                    throw task.fail(thrown);
                }
            } finally {
                task.close();
            }
        }
        divide$plain(a, from, length);
    }

    /*@Keep("generated")*/
    private static void divide$plain(int[] a, int from, int length) {
        if (length <= 4) {
            for (int i = from; i < from + length; i++) a[i] = 100_000 / a[i];
            return;
        }
        int half = length / 2;
        divide$plain(a, from, half);
        divide$plain(a, from + half, length - half);
    }

    /*@Keep("generated")*/
    private static void divide$task(plait.runtime.Task task, int[] a, int from, int length) {
        if (length <= 4) {
            for (int i = from; i < from + length; i++) a[i] = 100_000 / a[i];
            return;
        }
        int half = length / 2;
        plait.runtime.Task part = null;
        if (task.splits()) {
            part = task.fork(child -> {
                divide$task(child, a, from + half, length - half);
                return null;
            });
        }
        divide$task(task, a, from, half);
        if (!task.join(part)) {
            divide$task(task, a, from + half, length - half);
        }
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
