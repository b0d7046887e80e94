package everyday;

import java.util.function.Supplier;
import java.util.stream.IntStream;

/** A sequential stream over a range of numbers, which ends in a floating-point average. */
public class MeanRange implements Supplier<Object> {
    static final int ANGLES = 800;

    /** How far a ball flies against the drag of the air. */
    static double range(double degrees) {
        double x = 0;
        double y = 0;
        double across = 40 * Math.cos(Math.toRadians(degrees));
        double up = 40 * Math.sin(Math.toRadians(degrees));
        while (y >= 0) {
            double drag = 0.005 * Math.sqrt(across * across + up * up);
            across -= 0.002 * drag * across;
            up -= 0.002 * (9.81 + drag * up);
            x += 0.002 * across;
            y += 0.002 * up;
        }
        return x;
    }

    @Override
    public Object get() {
        return IntStream.range(0, ANGLES)
                .mapToDouble(i -> range(20 + 50.0 * i / ANGLES))
                .average()
                .orElseThrow();
    }
}
