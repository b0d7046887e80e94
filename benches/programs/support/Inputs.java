package support;

import java.util.Arrays;
import java.util.Random;

/** Repeatable random inputs. */
public final class Inputs {
    private Inputs() {}

    public static double[] doubles(int count, long seed) {
        return new Random(seed).doubles(count).toArray();
    }

    public static int[] ints(int count, int bound, long seed) {
        return new Random(seed).ints(count, 0, bound).toArray();
    }

    public static double[][] matrix(int rows, int columns, long seed) {
        double[][] matrix = new double[rows][];
        Arrays.setAll(matrix, row -> doubles(columns, seed * 100_003 + row * 7919L));
        return matrix;
    }
}
