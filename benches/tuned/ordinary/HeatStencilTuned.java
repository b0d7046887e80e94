package ordinary;

import support.Parallel;

/** The rows of each step in parallel. */
public class HeatStencilTuned extends HeatStencil {
    @Override
    public Object get() {
        int n = plate.length;
        double[][][] grids = {copy(plate), copy(plate)};
        for (int step = 0; step < STEPS; step++) {
            double[][] now = grids[step % 2];
            double[][] next = grids[1 - step % 2];
            Parallel.each(1, n - 1, i -> {
                double[] above = now[i - 1];
                double[] row = now[i];
                double[] below = now[i + 1];
                double[] out = next[i];
                for (int j = 1; j < n - 1; j++) {
                    out[j] = 0.25 * (above[j] + below[j] + row[j - 1] + row[j + 1]);
                }
            });
        }
        return grids[STEPS % 2];
    }
}
