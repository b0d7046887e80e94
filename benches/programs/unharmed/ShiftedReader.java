package unharmed;

import java.util.function.Supplier;
import support.Inputs;

/** A map, and a loop that reads its previous element: each vectorises only alone. */
public class ShiftedReader implements Supplier<Object> {
    final double[] input = Inputs.doubles(2000, 43);
    final double[] squares = new double[input.length];
    final double[] steps = new double[input.length];

    static void differences(double[] input, double[] squares, double[] steps, double offset) {
        for (int i = 1; i < input.length; i++) {
            squares[i] = input[i] * input[i] + offset;
        }
        for (int i = 1; i < input.length; i++) {
            steps[i] = squares[i] - squares[i - 1];
        }
    }

    @Override
    public Object get() {
        for (int step = 0; step < 500; step++) {
            differences(input, squares, steps, step);
        }
        return steps;
    }
}
