package open;

import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;

/** Adaptive integration of a function from the client. */
public class Integration implements Supplier<Object> {
    static final double TOLERANCE = 1e-8;

    final DoubleUnaryOperator polynomial = x -> {
        double sum = 0;
        double power = x;
        for (int degree = 1; degree < 10; degree += 2) {
            sum += degree * power;
            power *= x * x;
        }
        return sum;
    };

    public static double area(DoubleUnaryOperator f, double a, double b, double fa, double fb) {
        double middle = (a + b) / 2;
        double fm = f.applyAsDouble(middle);
        double coarse = (fa + fb) * (b - a) / 2;
        double fine = (fa + 2 * fm + fb) * (b - a) / 4;
        if (Math.abs(fine - coarse) <= TOLERANCE) {
            return fine;
        }
        return area(f, a, middle, fa, fm) + area(f, middle, b, fm, fb);
    }

    @Override
    public Object get() {
        return area(polynomial, -5, 6, polynomial.applyAsDouble(-5), polynomial.applyAsDouble(6));
    }
}
