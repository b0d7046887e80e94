package ordinary;

import support.Parallel;

/** Rows in parallel. */
public class MatrixMultiplyTuned extends MatrixMultiply {
    @Override
    public Object get() {
        double[][] b = right;
        double[][] c = new double[left.length][b[0].length];
        Parallel.each(0, left.length, i -> {
            double[] row = left[i];
            for (int j = 0; j < b[0].length; j++) {
                double sum = 0;
                for (int k = 0; k < b.length; k++) {
                    sum += row[k] * b[k][j];
                }
                c[i][j] = sum;
            }
        });
        return c;
    }
}
