package unharmed;

import java.util.function.Supplier;
import support.Inputs;

/** A loop that the JIT vectorises, beside one with a branch that would stop it. */
public class VectorisedApart implements Supplier<Object> {
    final double[] input = Inputs.doubles(2000, 42);
    final double[] scaled = new double[input.length];

    static int scaleAndCount(double[] input, double[] scaled, double factor) {
        for (int i = 0; i < input.length; i++) {
            scaled[i] = input[i] * factor + 1;
        }
        int outliers = 0;
        for (int i = 0; i < input.length; i++) {
            if (input[i] > 0.99) {
                outliers++;
            }
        }
        return outliers;
    }

    @Override
    public Object get() {
        int state = 0;
        for (int step = 0; step < 500; step++) {
            state += scaleAndCount(input, scaled, state);
        }
        return new Object[] {state, scaled};
    }
}
