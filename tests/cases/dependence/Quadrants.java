// Recursion over the quadrants of a matrix, and over the rows of a flat image.
// expect: fork smooth
// expect: fork fill
// expect: fork band
package quadrants;

import java.util.Arrays;
import java.util.Random;

public class Quadrants {
    private final double[][] grid = table(32, 32);

    static void smooth(double[][] in, double[][] out, int top, int bottom, int left, int right) {
        if (bottom - top <= 4 || right - left <= 4) {
            for (int r = top; r < bottom; r++) {
                for (int c = left; c < right; c++) {
                    out[r][c] += in[r][c] + in[c][r];
                }
            }
            return;
        }
        int row = (top + bottom) / 2;
        int column = (left + right) / 2;
        smooth(in, out, top, row, left, column);
        smooth(in, out, top, row, column, right);
        smooth(in, out, row, bottom, left, column);
        smooth(in, out, row, bottom, column, right);
    }

    private void fill(int row, int column, int size, double level) {
        if (size <= 1) {
            grid[row][column] += level;
            return;
        }
        int half = size / 2;
        fill(row, column, half, level * 0.5);
        fill(row, column + half, half, level * 0.7);
        fill(row + half, column, half, level + 1);
        fill(row + half, column + half, half, -level);
    }

    static void band(float[] image, int width, int from, int to) {
        if (to - from < 3) {
            for (int y = from; y < to; y++) {
                for (int x = 0; x < width; x++) {
                    image[y * width + x] += (float) Math.sin(x * y);
                }
            }
        } else {
            int middle = from + (to - from) / 2;
            band(image, width, from, middle);
            band(image, width, middle, to);
        }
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
        double[][] in = table(32, 32);
        double[][] out = new double[32][32];
        smooth(in, out, 0, 32, 0, 32);
        smooth(out, out, 0, 32, 0, 32);
        out[20] = new double[7];
        attempt(() -> smooth(in, out, 0, 32, 0, 32));
        Quadrants quadrants = new Quadrants();
        quadrants.fill(0, 0, 32, 1);
        attempt(() -> quadrants.fill(4, 0, 32, 1));
        float[] image = new float[40 * 30];
        band(image, 40, 0, 30);
        attempt(() -> band(image, 41, 0, 30));
        show(out, quadrants.grid, image);
    }
}
