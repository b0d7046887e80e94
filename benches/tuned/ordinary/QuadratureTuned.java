package ordinary;

import support.Parallel;

/** Halves in parallel, down to a fixed depth. */
public class QuadratureTuned extends Quadrature {
    private static double fork(double a, double b, double fa, double fb, int depth) {
        double middle = (a + b) / 2;
        double fm = f(middle);
        double coarse = (fa + fb) * (b - a) / 2;
        double fine = (fa + 2 * fm + fb) * (b - a) / 4;
        if (depth == 0 || Math.abs(fine - coarse) <= TOLERANCE) {
            return area(a, b, fa, fb);
        }
        double[] halves = new double[2];
        Parallel.both(
                () -> halves[0] = fork(a, middle, fa, fm, depth - 1),
                () -> halves[1] = fork(middle, b, fm, fb, depth - 1));
        return halves[0] + halves[1];
    }

    @Override
    public Object get() {
        return fork(0, 12, f(0), f(12), 7);
    }
}
