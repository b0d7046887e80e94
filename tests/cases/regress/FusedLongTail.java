// The first iteration throws, and the later ones, which never start, hold two very long loops that can be fused.
package fusedlongtail;

import java.util.Arrays;

public class FusedLongTail {
    static void series(int[] terms, double[] out) {
        for (int i = 0; i < terms.length; i++) {
            int count = terms[i];
            int share = 100 / count;
            double x = 0;
            double y = 0;
            for (int j = 0; j < count; j++) {
                x += Math.sin(j);
            }
            for (int j = 0; j < count; j++) {
                y += Math.cos(j);
            }
            out[i] = x + y + share;
        }
    }

    public static void main(String[] args) {
        int[] terms = new int[400];
        Arrays.fill(terms, 1, 400, Integer.MAX_VALUE);
        try {
            series(terms, new double[400]);
        } catch (ArithmeticException e) {
            System.out.println(e.getMessage());
        }
    }
}
