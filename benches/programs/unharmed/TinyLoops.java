package unharmed;

import java.util.function.Supplier;
import support.Inputs;

/** A loop of six elements, called very often. */
public class TinyLoops implements Supplier<Object> {
    final double[][] vectors = Inputs.matrix(64, 6, 40);

    static void addScaled(double[] target, double[] source, double factor) {
        for (int i = 0; i < target.length; i++) {
            target[i] += factor * source[i];
        }
    }

    @Override
    public Object get() {
        double[] state = new double[6];
        for (int step = 0; step < 200_000; step++) {
            addScaled(state, vectors[step & 63], 1 / (1 + state[0]));
        }
        return state;
    }
}
