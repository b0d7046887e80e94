package ordinary;

import java.util.function.Supplier;
import support.Inputs;

/** A matrix in compressed rows times a vector. */
public class SparseProduct implements Supplier<Object> {
    static final int SIZE = 50_000;

    final int[] rowStart = new int[SIZE + 1];
    final int[] columns;
    final double[] values;
    final double[] vector = Inputs.doubles(SIZE, 7);

    public SparseProduct() {
        int[] lengths = Inputs.ints(SIZE, 60, 8);
        for (int row = 0; row < SIZE; row++) {
            rowStart[row + 1] = rowStart[row] + lengths[row];
        }
        columns = Inputs.ints(rowStart[SIZE], SIZE, 9);
        values = Inputs.doubles(rowStart[SIZE], 10);
    }

    private double[] times(double[] x) {
        double[] y = new double[SIZE];
        for (int row = 0; row < SIZE; row++) {
            double sum = 0;
            for (int k = rowStart[row]; k < rowStart[row + 1]; k++) {
                sum += values[k] * x[columns[k]];
            }
            y[row] = sum;
        }
        return y;
    }

    @Override
    public Object get() {
        return times(vector);
    }
}
