package unharmed;

import java.util.function.Supplier;
import support.Inputs;

/** A Walsh transform and a multigrid cycle. Their outer loops are in order, and most of their inner loops are very short. */
public class CheapInnerLoops implements Supplier<Object> {
    final double[] signal = Inputs.doubles(1 << 14, 46);
    final double[][] heat = Inputs.matrix(129, 129, 47);

    static void butterflies(double[] data, int start, int half) {
        for (int k = start; k < start + half; k++) {
            double sum = data[k] + data[k + half];
            data[k + half] = data[k] - data[k + half];
            data[k] = sum;
        }
    }

    static void transform(double[] data) {
        for (int half = 1; half < data.length; half *= 2) {
            for (int start = 0; start < data.length; start += 2 * half) {
                butterflies(data, start, half);
            }
        }
    }

    static void smooth(double[][] grid) {
        for (int i = 1; i < grid.length - 1; i++) {
            for (int j = 1; j < grid.length - 1; j++) {
                grid[i][j] = (grid[i - 1][j] + grid[i + 1][j] + 2 * grid[i][j]) / 4;
            }
        }
    }

    static double cycle(double[][] grid) {
        smooth(grid);
        if (grid.length <= 3) {
            return grid[1][1];
        }
        double[][] coarse = new double[grid.length / 2 + 1][grid.length / 2 + 1];
        for (int i = 0; i < coarse.length; i++) {
            for (int j = 0; j < coarse.length; j++) {
                coarse[i][j] = grid[2 * i][2 * j];
            }
        }
        return cycle(coarse) + cycle(coarse);
    }

    @Override
    public Object get() {
        double[] data = signal.clone();
        transform(data);
        double[][] grid = heat.clone();
        for (int i = 0; i < grid.length; i++) {
            grid[i] = grid[i].clone();
        }
        return new double[] {data[1], cycle(grid)};
    }
}
