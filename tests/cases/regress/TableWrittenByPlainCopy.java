// Only a forked recursion writes the array. A second run must still see that, in the recursion's plain copy.
package tablewrittenbyplaincopy;

public class TableWrittenByPlainCopy {
    private static final int[] COUNTS = new int[64];

    static void count(int lo, int hi) { // expect: fork count
        if (hi - lo < 2) {
            if (lo < hi) COUNTS[lo]++;
            return;
        }
        int mid = (lo + hi) >>> 1;
        count(lo, mid);
        count(mid, hi);
    }

    static void countOften(int times) {
        for (int i = 0; i < times; i++) count(0, 64);
    }

    static long sum(int n) {
        long sum = 0;
        for (int i = 0; i < n; i++) sum += COUNTS[i & 63];
        return sum;
    }

    public static void main(String[] args) {
        countOften(8);
        long sum = sum(9);
        System.out.println(sum);
    }
}
