package ordinary;

import java.util.function.Supplier;
import support.Inputs;

/** Heat spreading over a plate: Jacobi steps between two grids. */
public class HeatStencil implements Supplier<Object> {
    static final int STEPS = 50;

    final double[][] plate = Inputs.matrix(500, 500, 11);

    static double[][] copy(double[][] grid) {
        double[][] copy = new double[grid.length][];
        for (int i = 0; i < grid.length; i++) {
            copy[i] = grid[i].clone();
        }
        return copy;
    }

    static double[][] simulate(double[][] start, int steps) {
        int n = start.length;
        double[][] now = copy(start);
        double[][] next = copy(start);
        for (int step = 0; step < steps; step++) {
            for (int i = 1; i < n - 1; i++) {
                for (int j = 1; j < n - 1; j++) {
                    next[i][j] = 0.25 * (now[i - 1][j] + now[i + 1][j] + now[i][j - 1] + now[i][j + 1]);
                }
            }
            double[][] swap = now;
            now = next;
            next = swap;
        }
        return now;
    }

    @Override
    public Object get() {
        return simulate(plate, STEPS);
    }
}
