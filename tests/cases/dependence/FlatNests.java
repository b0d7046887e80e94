// Subscripts that keep the iterations apart only when all the counters of the nest are considered.
// expect: fork byColumn
// expect: fork middleAxis
// expect: fork lastAxis
// expect: fork outerLevel
// expect: fork mirrored
// expect: fork mirroredFlat
// expect: fork everyOther
// expect: fork backwards
// expect: fork withCursor
// expect: fork byLongSteps
package flatnests;

import java.util.Arrays;
import java.util.Random;

public class FlatNests {
    static void byColumn(int width, int height, double[] in, double[] out) {
        for (int x = 0; x < width; x++) {
            for (int y = 0; y < height; y++) {
                out[y * width + x] += Math.sin(in[y * width + x]);
            }
        }
    }

    static void middleAxis(int nx, int ny, int nz, double[] volume) {
        for (int y = 0; y < ny; y++) {
            for (int z = 1; z < nz; z++) {
                for (int x = 0; x < nx; x++) {
                    volume[x + nx * (y + ny * z)] += volume[x + nx * (y + ny * (z - 1))];
                }
            }
        }
    }

    static void lastAxis(int[] shape, int rowStride, int layerStride, double[] volume) {
        for (int x = 0; x < shape[0]; x++) {
            for (int y = 0; y < shape[1]; y++) {
                for (int z = 0; z < shape[2]; z++) {
                    volume[x + y * rowStride + z * layerStride] += x - y * z;
                }
            }
        }
    }

    static void outerLevel(double[][][] grid, int n) {
        for (int i = 0; i < grid.length; i++) {
            for (int j = 1; j < n; j++) {
                for (int k = 0; k < n; k++) {
                    grid[i][j][k] = Math.cos(grid[i][j - 1][k]) + i;
                }
            }
        }
    }

    static void mirrored(double[] points, double[][] distance) {
        for (int i = 0; i < points.length; i++) {
            for (int j = i + 1; j < points.length; j++) {
                distance[i][j] += Math.abs(points[i] - points[j]);
                distance[j][i] = distance[i][j];
            }
        }
    }

    static void mirroredFlat(double[] points, int n, double[] distance) {
        for (int i = 0; i < n; i++) {
            for (int j = 0; j <= i; j++) {
                distance[i * n + j] = distance[j * n + i] = Math.hypot(points[i], points[j]);
            }
        }
    }

    static int everyOther(double[] values, int from, int step) {
        int i = from;
        while (i >= 0) {
            values[i] = Math.exp(values[i]) - 1;
            i -= step;
        }
        return i;
    }

    static int backwards(double[] values, int count) {
        while (count-- > 0) {
            values[count] = Math.atan(values[count]) + count;
        }
        for (int i = values.length; --i >= 1; ) {
            values[i] *= i;
        }
        return count;
    }

    static void withCursor(double[] in, int offset, double[] out) {
        for (int i = 0, k = offset, n = in.length; i < n; i++, k += 2) {
            out[k] = in[i] / n;
            out[k + 1] = -in[i];
        }
    }

    static long byLongSteps(long from, long to) {
        long sum = 0;
        for (long n = from; n <= to; n += 6) {
            sum += n % 7 ^ n >>> 3;
        }
        return sum;
    }

    static void attempt(Runnable step) {
        try {
            step.run();
        } catch (NullPointerException e) {
            System.out.println(e.getClass().getName());
        } catch (RuntimeException e) {
            System.out.println(e.getClass().getName() + ": " + e.getMessage());
        }
    }

    static double[] numbers(int count) {
        return new Random(count).doubles(count, -1, 1).toArray();
    }

    static double[][] table(int rows, int columns) {
        Random random = new Random(rows);
        double[][] table = new double[rows][];
        Arrays.setAll(table, r -> random.doubles(columns).toArray());
        return table;
    }

    static void show(Object... values) {
        System.out.println(Arrays.deepHashCode(values));
    }

    public static void main(String[] args) {
        double[] flat = numbers(1200);
        byColumn(40, 30, numbers(1201), flat);
        byColumn(30, 40, flat, flat);
        attempt(() -> byColumn(40, 31, flat, flat));
        middleAxis(6, 20, 10, flat);
        attempt(() -> middleAxis(7, 20, 10, flat));
        show(flat, 1);
        for (int[] strides : new int[][] {{20, 120}, {200, 20}, {7, 30}, {0, 0}}) {
            lastAxis(new int[] {20, 6, 10}, strides[0], strides[1], flat);
            show(flat, 2);
        }
        double[][][] grid = new double[30][][];
        Arrays.setAll(grid, i -> table(6, 6));
        outerLevel(grid, 6);
        grid[20][3] = grid[4][2];
        outerLevel(grid, 6);
        show(grid, 3);
        double[][] distance = table(40, 40);
        mirrored(numbers(40), distance);
        distance[30] = distance[2];
        mirrored(numbers(40), distance);
        mirroredFlat(numbers(34), 34, flat);
        show(distance, flat);
        for (int step : new int[] {3, 2000, -1}) {
            attempt(() -> show(everyOther(flat, 1100, step), flat));
        }
        double[] values = numbers(300);
        show(backwards(values, 250), backwards(values, -4), values);
        withCursor(values, 9, flat);
        attempt(() -> withCursor(values, 700, flat));
        show(flat, byLongSteps(-5_000, 9_000), byLongSteps(Long.MAX_VALUE - 900, Long.MAX_VALUE - 7));
    }
}
