// A statement that moves below the fused loop reads what the first loop left in a local.
package lastvaluereadbetweenloops;

public class LastValueReadBetweenLoops {
    static int scratch(int[] a, int[] b, int n) {
        int last = -1;
        for (int i = 0; i < n; i++) last = a[i];
        int seen = last;
        for (int i = 0; i < n; i++) b[i] = i;
        return seen;
    }

    static int counter(int[] a, int[] b, int n) {
        int i = -1;
        for (i = 0; i < n; i++) a[i] = i;
        int seen = i;
        for (int j = 0; j < n; j++) b[j] = j;
        return seen;
    }

    static int shorter(int[] a, int[] b, int n) {
        int i = -1;
        for (i = 0; i < n - 1; i++) a[i] = i;
        int seen = i;
        for (int j = 0; j < n; j++) b[j] = j;
        return seen;
    }

    static int middle(int[] a, int[] b, int[] c, int n) {
        int j = -1;
        for (int i = 0; i < n; i++) a[i] = i;
        for (j = 0; j < n; j++) b[j] = j;
        int seen = j;
        for (int i = 0; i < n; i++) c[i] = i;
        return seen;
    }

    public static void main(String[] args) {
        System.out.println(scratch(new int[] {1, 2, 3, 4}, new int[4], 4));
        System.out.println(counter(new int[4], new int[4], 4));
        System.out.println(shorter(new int[4], new int[4], 4));
        System.out.println(middle(new int[4], new int[4], new int[4], 4));
    }
}
