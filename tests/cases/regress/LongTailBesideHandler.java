// The first iteration throws, and the later ones, which never start, hold very long loops and a handler.
package longtailbesidehandler;

import java.util.Arrays;

public class LongTailBesideHandler {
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
            try {
                out[i] = x + y + share;
            } catch (IndexOutOfBoundsException e) {
                continue;
            }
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
