// A lambda of a subinterface whose default apply logs is given to the JDK.
package bridgedlambda;

import java.util.*;
import java.util.function.*;

public class BridgedLambda {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    static final StringBuilder LOG = new StringBuilder();

    interface Logged extends Function<Integer, Double> {
        double compute(int x);

        @Override
        default Double apply(Integer x) {
            LOG.append(x).append(' ');
            return compute(x);
        }
    }

    static void run(double[] out) {
        for (int i = 0; i < out.length; i++) {
            Logged f = x -> work(x);
            out[i] = Optional.of(i).map(f).orElse(0.0);
        }
    }

    public static void main(String[] args) throws Exception {
        double[] out = new double[40];
        run(out);
        System.out.println(LOG + " " + Arrays.hashCode(out));
    }
}
