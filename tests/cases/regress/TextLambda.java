// A lambda is a CharSequence through default methods.
package textlambda;

import java.util.*;

public class TextLambda {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    static final StringBuilder LOG = new StringBuilder();

    interface Named extends CharSequence {
        String name();

        @Override
        default int length() {
            LOG.append(name());
            return 0;
        }

        @Override
        default char charAt(int i) {
            return 'a';
        }

        @Override
        default CharSequence subSequence(int from, int to) {
            return this;
        }
    }

    static void run(double[] out) {
        for (int i = 0; i < out.length; i++) {
            int id = i;
            Named named = () -> "" + id;
            out[i] = work(i) + new StringBuilder().append(named).length();
        }
    }

    public static void main(String[] args) throws Exception {
        run(new double[40]);
        System.out.println(LOG);
    }
}
