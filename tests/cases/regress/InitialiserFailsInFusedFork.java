// The second loop's initialiser fails, by which time the first loop has run to its end.
package initialiserfailsinfusedfork;

import java.util.Arrays;

public class InitialiserFailsInFusedFork {
    static class Broken {
        static final int VALUE = 10 / Integer.valueOf(0);
    }

    static void fill(int[] a, int[] b, int n) {
        for (int i = 0; i < n; i++) a[i] = i + 1;
        for (int i = 0; i < n; i++) b[i] = Broken.VALUE;
    }

    public static void main(String[] args) {
        int[] a = new int[4];
        try {
            fill(a, new int[4], 4);
        } catch (ExceptionInInitializerError e) {
            System.out.println(Arrays.toString(a));
        }
    }
}
