package ordinary;

import support.Parallel;

/** Blocks of rows in parallel. */
public class SparseProductTuned extends SparseProduct {
    @Override
    public Object get() {
        double[] y = new double[SIZE];
        Parallel.blocks(SIZE, (from, to) -> {
            for (int row = from; row < to; row++) {
                double sum = 0;
                for (int k = rowStart[row]; k < rowStart[row + 1]; k++) {
                    sum += values[k] * vector[columns[k]];
                }
                y[row] = sum;
            }
        });
        return y;
    }
}
