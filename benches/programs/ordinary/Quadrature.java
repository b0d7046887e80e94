package ordinary;

import java.util.function.Supplier;

/** Adaptive recursive integration by trapezoids. */
public class Quadrature implements Supplier<Object> {
    static final double TOLERANCE = 1e-12;

    static double f(double x) {
        return Math.sin(x * x) * Math.exp(-x / 8);
    }

    static double area(double a, double b, double fa, double fb) {
        double middle = (a + b) / 2;
        double fm = f(middle);
        double coarse = (fa + fb) * (b - a) / 2;
        double fine = (fa + 2 * fm + fb) * (b - a) / 4;
        if (Math.abs(fine - coarse) <= TOLERANCE) {
            return fine;
        }
        return area(a, middle, fa, fm) + area(middle, b, fm, fb);
    }

    @Override
    public Object get() {
        return area(0, 12, f(0), f(12));
    }
}
