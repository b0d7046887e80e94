package open;

import java.util.function.DoubleUnaryOperator;
import support.Parallel;

/** Halves in parallel, down to a fixed depth. */
public class IntegrationTuned extends Integration {
    private static double fork(DoubleUnaryOperator f, double a, double b, double fa, double fb, int depth) {
        double middle = (a + b) / 2;
        double fm = f.applyAsDouble(middle);
        double coarse = (fa + fb) * (b - a) / 2;
        double fine = (fa + 2 * fm + fb) * (b - a) / 4;
        if (depth == 0 || Math.abs(fine - coarse) <= TOLERANCE) {
            return area(f, a, b, fa, fb);
        }
        double[] halves = new double[2];
        Parallel.both(
                () -> halves[0] = fork(f, a, middle, fa, fm, depth - 1),
                () -> halves[1] = fork(f, middle, b, fm, fb, depth - 1));
        return halves[0] + halves[1];
    }

    @Override
    public Object get() {
        return fork(polynomial, -5, 6, polynomial.applyAsDouble(-5), polynomial.applyAsDouble(6), 7);
    }
}
