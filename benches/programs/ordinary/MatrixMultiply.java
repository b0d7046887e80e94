package ordinary;

import java.util.function.Supplier;
import support.Inputs;

/** The textbook product of two dense matrices. */
public class MatrixMultiply implements Supplier<Object> {
    final double[][] left = Inputs.matrix(200, 200, 5);
    final double[][] right = Inputs.matrix(200, 200, 6);

    static double[][] multiply(double[][] a, double[][] b) {
        double[][] c = new double[a.length][b[0].length];
        for (int i = 0; i < a.length; i++) {
            for (int j = 0; j < b[0].length; j++) {
                double sum = 0;
                for (int k = 0; k < b.length; k++) {
                    sum += a[i][k] * b[k][j];
                }
                c[i][j] = sum;
            }
        }
        return c;
    }

    @Override
    public Object get() {
        return multiply(left, right);
    }
}
