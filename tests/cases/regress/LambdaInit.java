// Making a lambda initialises an interface with a default method.
package lambdainit;

import java.util.*;

public class LambdaInit {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    static final StringBuilder LOG = new StringBuilder();

    interface Step {
        int START = LOG.append(Thread.currentThread().getName()).length();

        double of(int x);

        default int start() {
            return START;
        }
    }

    static double score(int i) {
        Step step = x -> work(x);
        return step.of(i);
    }

    static void run(double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = i > 0 ? score(i) : work(i);
        }
    }

    public static void main(String[] args) throws Exception {
        double[] out = new double[40];
        run(out);
        System.out.println(LOG + " " + Arrays.hashCode(out));
    }
}
