// The first iteration throws. The later ones, which never start, would call a very long loop that cannot be made to stop.
package longtailinouterclass;

import java.util.Arrays;

public class LongTailInOuterClass {
    static double sines(int count) {
        double sum = 0;
        for (int j = 0; j < count; j++) {
            sum += Math.sin(j);
        }
        return sum;
    }

    static final class Series {
        static void fill(int[] terms, double[] out) {
            for (int i = 0; i < terms.length; i++) {
                out[i] = sines(terms[i]) + 100 / terms[i];
            }
        }
    }

    public static void main(String[] args) {
        int[] terms = new int[400];
        Arrays.fill(terms, 1, 400, Integer.MAX_VALUE);
        try {
            Series.fill(terms, new double[400]);
        } catch (ArithmeticException e) {
            System.out.println(e.getMessage());
        }
    }
}
