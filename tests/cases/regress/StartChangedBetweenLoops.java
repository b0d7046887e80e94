// The first loop's start stands before it, and reads a local that changes between the loops.
package startchangedbetweenloops;

import java.util.Arrays;

public class StartChangedBetweenLoops {
    static void fill(int[] a, int[] b, int from, int other, int n) {
        int i = from;
        while (i < n) {
            a[i] = 1;
            i++;
        }
        from = other;
        for (int j = other; j < n; j++) b[j] = 2;
    }

    public static void main(String[] args) {
        int[] a = new int[4];
        int[] b = new int[4];
        fill(a, b, 0, 2, 4);
        System.out.println(Arrays.toString(a) + Arrays.toString(b));
    }
}
