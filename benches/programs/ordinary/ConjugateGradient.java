package ordinary;

import java.util.function.Supplier;
import support.Inputs;

/** Steps of conjugate gradients on a sparse, symmetric matrix. Short stretches that can be forked alternate with others. */
public class ConjugateGradient implements Supplier<Object> {
    static final int SIZE = 14_000;
    static final int BANDS = 20;
    static final int STEPS = 25;

    final int[] rowStart = new int[SIZE + 1];
    final int[] columns = new int[SIZE * (2 * BANDS + 1)];
    final double[] values = new double[columns.length];
    final double[] load = Inputs.doubles(SIZE, 48);

    public ConjugateGradient() {
        int[] offsets = Inputs.ints(BANDS, SIZE - 1, 49);
        int next = 0;
        for (int row = 0; row < SIZE; row++) {
            columns[next] = row;
            values[next++] = 2 * BANDS + 0.1;
            for (int offset : offsets) {
                columns[next] = (row + 1 + offset) % SIZE;
                values[next++] = -1;
                columns[next] = (row + SIZE - 1 - offset) % SIZE;
                values[next++] = -1;
            }
            rowStart[row + 1] = next;
        }
    }

    private void multiply(double[] x, double[] y) {
        for (int row = 0; row < y.length; row++) {
            double sum = 0;
            for (int k = rowStart[row]; k < rowStart[row + 1]; k++) {
                sum += values[k] * x[columns[k]];
            }
            y[row] = sum;
        }
    }

    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    @Override
    public Object get() {
        double[] solution = new double[SIZE];
        double[] residual = load.clone();
        double[] direction = load.clone();
        double[] image = new double[SIZE];
        double error = dot(residual, residual);
        for (int step = 0; step < STEPS; step++) {
            multiply(direction, image);
            double length = error / dot(direction, image);
            for (int i = 0; i < SIZE; i++) {
                solution[i] += length * direction[i];
                residual[i] -= length * image[i];
            }
            double previous = error;
            error = dot(residual, residual);
            for (int i = 0; i < SIZE; i++) {
                direction[i] = residual[i] + error / previous * direction[i];
            }
        }
        return solution;
    }
}
