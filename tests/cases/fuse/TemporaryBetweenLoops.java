// Each stage declares its array just above its own loop, and a negative size must still throw after the first loop.
// expect: fuse-loops energy
package temporarybetweenloops;

import java.util.Arrays;

public class TemporaryBetweenLoops {
    static double energy(double[] raw, int n, int size) {
        for (int i = 0; i < n; i++) {
            raw[i] += 1;
        }
        float[] scaled = new float[size];
        for (int i = 0; i < n; i++) {
            scaled[i] += raw[i] * 1.1;
        }
        double[] squares = new double[n];
        double energy = 0;
        for (int i = 0; i < n; i++) {
            squares[i] = scaled[i] * scaled[i];
        }
        for (int i = 0; i < n; i++) {
            energy += squares[i];
        }
        return energy;
    }

    public static void main(String[] args) {
        for (int[] sizes : new int[][] {{3, 3}, {3, 2}, {3, -1}, {0, -1}, {-1, 0}, {4, 4}}) {
            double[] raw = {0.1, 2, 3};
            try {
                System.out.println(energy(raw, sizes[0], sizes[1]));
            } catch (RuntimeException e) {
                System.out.println(e);
            }
            System.out.println(Arrays.toString(raw));
        }
    }
}
