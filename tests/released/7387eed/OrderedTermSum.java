// The terms of a floating-point sum are expensive and pure, and only the additions need their order.
package orderedtermsum;

import java.util.Random;

public class OrderedTermSum {
    private static double term(double x) {
        double y = x;
        for (int k = 1; k <= 300; k++) {
            y = Math.sin(y) + x / k;
        }
        return y * Math.exp(30 * x) * Math.cos(900 * x);
    }

    static double total(double[] xs, int n) {
        double sum = 0.1;
        /*@Keep("generated")*/
        fork: {
            if (n > 0 && xs != null && xs.length >= n) {
                final plait.runtime.Loop loop = new plait.runtime.Loop(n);
                loop.relaxed();
                loop.fold(0, '+', sum);
                if (loop.run(part -> {
                    for (int i = part.from(), end = part.to(); i < end; i++) {
                        part.term(0, term(xs[i]));
                    }
                })) {
                    sum = loop.floating(0);
                    break fork;
                }
            }
            for (int i = 0; i < n; i++) {
                sum += term(xs[i]);
            }
        }
        return sum;
    }

    public static void main(String[] args) {
        double[] xs = new Random(8).doubles(300).toArray();
        System.out.println(Double.toHexString(total(xs, 300)));
        System.out.println(Double.toHexString(total(xs, 37)));
        System.out.println(Double.toHexString(total(xs, 0)));
        try {
            System.out.println(total(xs, 500));
        } catch (RuntimeException e) {
            System.out.println(e.getClass().getName() + ": " + e.getMessage());
        }
    }
}
