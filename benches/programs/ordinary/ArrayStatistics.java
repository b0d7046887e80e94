package ordinary;

import java.util.function.Supplier;
import support.Inputs;

/** Mean, mean square, least and greatest of an array, one loop each. */
public class ArrayStatistics implements Supplier<Object> {
    final double[] samples = Inputs.doubles(1_000_000, 1);

    static double[] describe(double[] x) {
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            sum += x[i];
        }
        double squares = 0;
        for (int i = 0; i < x.length; i++) {
            squares += x[i] * x[i];
        }
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < x.length; i++) {
            if (x[i] < least) {
                least = x[i];
            }
        }
        double greatest = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < x.length; i++) {
            if (x[i] > greatest) {
                greatest = x[i];
            }
        }
        return new double[] {sum / x.length, squares / x.length, least, greatest};
    }

    @Override
    public Object get() {
        return describe(samples);
    }
}
