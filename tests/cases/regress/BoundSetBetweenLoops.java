// A statement that moves up under the guard sets the second loop's bound.
package boundsetbetweenloops;

import java.util.Arrays;

public class BoundSetBetweenLoops {
    int limit;

    static void byLocal(int[] a, int[] b, int[] sizes, int n, int m) {
        for (int i = 0; i < n; i++) a[i] = i + 1;
        m = sizes[0];
        for (int i = 0; i < m; i++) b[i] = i + 1;
    }

    void byField(int[] a, int[] b, int n, int k) {
        for (int i = 0; i < n; i++) a[i] = i + 1;
        limit = k;
        for (int i = 0; i < limit; i++) b[i] = i + 1;
    }

    public static void main(String[] args) {
        int[] b = new int[4];
        byLocal(new int[4], b, new int[] {2}, 4, 4);
        System.out.println(Arrays.toString(b));
        BoundSetBetweenLoops holder = new BoundSetBetweenLoops();
        holder.limit = 4;
        b = new int[4];
        holder.byField(new int[4], b, 4, 2);
        System.out.println(Arrays.toString(b));
    }
}
