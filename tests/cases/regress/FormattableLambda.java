// A lambda formats itself.
package formattablelambda;

import java.util.*;

public class FormattableLambda {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    static final StringBuilder LOG = new StringBuilder();

    static double score(int i) {
        Formattable shown = (to, flags, width, precision) -> LOG.append(i);
        return work(i) + String.format("%s", shown).length();
    }

    static void run(double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = score(i);
        }
    }

    public static void main(String[] args) throws Exception {
        double[] out = new double[40];
        run(out);
        System.out.println(LOG + " " + Arrays.hashCode(out));
    }
}
