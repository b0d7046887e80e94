// Declarations that sink together, and the loops that they leave side by side, stay as they are in a second run.
package sunkdeclarationsmeet;

public class SunkDeclarationsMeet {
    static int series(int seed) {
        int all = 0;
        for (int i = 0; i < 40; i++) all = all * 3 + seed;
        return all;
    }

    static int together(int n, int m, boolean skip) { // expect: reorder together
        int first = series(n);
        int other = n + m;
        int second = series(m);
        if (skip) return other;
        return first + second;
    }

    static int apart(int[] a, int[] b, int n, boolean skip) {
        for (int i = 0; i < n; i++) a[i] = i;
        int value = series(n);
        for (int i = 0; i < n; i++) b[i] = i;
        if (skip) return 0;
        return value;
    }

    public static void main(String[] args) {
        System.out.println(together(1, 2, false) + " " + apart(new int[4], new int[4], 4, false));
    }
}
