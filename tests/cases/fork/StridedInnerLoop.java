// An inner loop that steps by four ends, because it indexes an array by its counter. One that may skip that access need not.
package stridedinnerloop;

import java.util.Arrays;

public class StridedInnerLoop {
    static void sums(double[] data, int[] ends, double[] out) {
        for (int row = 0; row < out.length; row++) {
            double sum = 0;
            int at = row;
            while (at < ends[row] - 3) {
                sum += data[at] + data[at + 3];
                at += 4;
            }
            out[row] = sum;
        }
    }

    static void spins(int[] data, int[] ends, int[] out) {
        for (int row = 0; row < out.length; row++) {
            int sum = 1000 / (ends[row] % 150 + 40 - row);
            for (int at = 0; at <= ends[row]; at += 4) {
                if (at < 0 || at >= data.length) {
                    continue;
                }
                sum += data[at];
            }
            out[row] = sum;
        }
    }

    public static void main(String[] args) {
        double[] data = new double[200];
        Arrays.setAll(data, i -> i * 0.25);
        int[] ends = new int[64];
        Arrays.setAll(ends, row -> row <= 40 ? 150 : Integer.MAX_VALUE);
        double[] out = new double[64];
        try {
            sums(data, ends, out);
        } catch (ArrayIndexOutOfBoundsException e) {
            System.out.println(e.getMessage() + " " + Arrays.toString(out));
        }
        int[] counts = new int[64];
        try {
            spins(ends, ends, counts);
        } catch (ArithmeticException e) {
            System.out.println(Arrays.toString(counts));
        }
    }
}
