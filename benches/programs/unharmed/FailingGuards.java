package unharmed;

import java.util.Arrays;
import java.util.function.Supplier;
import support.Inputs;

/** Loops whose arrays always turn out to be the same one. */
public class FailingGuards implements Supplier<Object> {
    final double[] start = Inputs.doubles(100_000, 44);
    final double[][] plate = Inputs.matrix(300, 300, 45);

    static void smooth(double[] source, double[] target) {
        for (int i = 1; i < source.length - 1; i++) {
            target[i] = (source[i - 1] + source[i] + source[i + 1]) / 3;
        }
    }

    static void relax(double[][] source, double[][] target) {
        for (int i = 1; i < source.length - 1; i++) {
            for (int j = 0; j < source.length; j++) {
                target[i][j] = (source[i - 1][j] + source[i + 1][j]) / 2;
            }
        }
    }

    @Override
    public Object get() {
        double[] line = start.clone();
        smooth(line, line);
        double[][] grid = Arrays.stream(plate).map(double[]::clone).toArray(double[][]::new);
        for (int step = 0; step < 20; step++) {
            relax(grid, grid);
        }
        return new Object[] {line, grid};
    }
}
