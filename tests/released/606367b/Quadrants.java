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
        /*@Keep("generated")*/
        if (plait.runtime.Task.pays(1763328307, bottom - top)
                && left >= 0
                && top >= 0
                && in != null
                && in.length >= right
                && in.length >= bottom
                && out != null
                && out.length >= bottom
                && right >= left
                && bottom >= top
                && right <= 536870912
                && bottom <= 536870912
                && plait.runtime.Guards.distinct(out, top, bottom)
                && plait.runtime.Guards.disjoint(in, 0, plait.runtime.Guards.ALL, out, top, bottom)
                && plait.runtime.Guards.rows(out, top, bottom, right)
                && plait.runtime.Guards.rows(in, top, bottom, right)
                && plait.runtime.Guards.rows(in, left, right, bottom)) {
            final plait.runtime.Task task = plait.runtime.Task.open(1763328307, bottom - top,
                    plait.runtime.Task.WRITES);
            try {
                smooth$task(task, in, out, top, bottom, left, right);
                return;
            } catch (Throwable thrown) {
                throw task.fail(thrown);
            } finally {
                task.close();
            }
        }
        smooth$plain(in, out, top, bottom, left, right);
    }

    /*@Keep("generated")*/
    private static void smooth$plain(double[][] in, double[][] out, int top, int bottom, int left, int right) {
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
        smooth$plain(in, out, top, row, left, column);
        smooth$plain(in, out, top, row, column, right);
        smooth$plain(in, out, row, bottom, left, column);
        smooth$plain(in, out, row, bottom, column, right);
    }

    /*@Keep("generated")*/
    private static void smooth$task(plait.runtime.Task task, double[][] in, double[][] out, int top, int bottom, int left, int right) {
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
        plait.runtime.Task part = null;
        plait.runtime.Task part2 = null;
        plait.runtime.Task part3 = null;
        if (task.splits()) {
            part3 = task.fork(child3 -> {
                smooth$task(child3, in, out, row, bottom, column, right);
                return null;
            });
            part2 = task.fork(child2 -> {
                smooth$task(child2, in, out, row, bottom, left, column);
                return null;
            });
            part = task.fork(child -> {
                smooth$task(child, in, out, top, row, column, right);
                return null;
            });
        }
        smooth$task(task, in, out, top, row, left, column);
        if (!task.join(part)) {
            smooth$task(task, in, out, top, row, column, right);
        }
        if (!task.join(part2)) {
            smooth$task(task, in, out, row, bottom, left, column);
        }
        if (!task.join(part3)) {
            smooth$task(task, in, out, row, bottom, column, right);
        }
    }

    private void fill(int row, int column, int size, double level) {
        /*@Keep("generated")*/
        if (plait.runtime.Task.pays(508059607, size)
                && column >= 0
                && row >= 0
                && size > 0
                && grid != null
                && grid.length >= (long) row + size
                && (long) column + size <= 536870912
                && (long) row + size <= 536870912
                && plait.runtime.Guards.distinct(grid, row, (long) row + size)
                && plait.runtime.Guards.rows(grid, row, (long) row + size, (long) column + size)) {
            final plait.runtime.Task task = plait.runtime.Task.open(508059607, size,
                    plait.runtime.Task.WRITES);
            try {
                fill$task(task, row, column, size, level);
                return;
            } catch (Throwable thrown) {
                throw task.fail(thrown);
            } finally {
                task.close();
            }
        }
        fill$plain(row, column, size, level);
    }

    /*@Keep("generated")*/
    private void fill$plain(int row, int column, int size, double level) {
        if (size <= 1) {
            grid[row][column] += level;
            return;
        }
        int half = size / 2;
        fill$plain(row, column, half, level * 0.5);
        fill$plain(row, column + half, half, level * 0.7);
        fill$plain(row + half, column, half, level + 1);
        fill$plain(row + half, column + half, half, -level);
    }

    /*@Keep("generated")*/
    private void fill$task(plait.runtime.Task task, int row, int column, int size, double level) {
        if (size <= 1) {
            grid[row][column] += level;
            return;
        }
        int half = size / 2;
        plait.runtime.Task part = null;
        plait.runtime.Task part2 = null;
        plait.runtime.Task part3 = null;
        if (task.splits()) {
            part3 = task.fork(child3 -> {
                fill$task(child3, row + half, column + half, half, -level);
                return null;
            });
            part2 = task.fork(child2 -> {
                fill$task(child2, row + half, column, half, level + 1);
                return null;
            });
            part = task.fork(child -> {
                fill$task(child, row, column + half, half, level * 0.7);
                return null;
            });
        }
        fill$task(task, row, column, half, level * 0.5);
        if (!task.join(part)) {
            fill$task(task, row, column + half, half, level * 0.7);
        }
        if (!task.join(part2)) {
            fill$task(task, row + half, column, half, level + 1);
        }
        if (!task.join(part3)) {
            fill$task(task, row + half, column + half, half, -level);
        }
    }

    static void band(float[] image, int width, int from, int to) {
        /*@Keep("generated")*/
        if (plait.runtime.Task.pays(343534821, width * to - width * from)
                && from >= 0
                && width >= 0
                && image != null
                && image.length >= (long) width * to
                && to >= from
                && to <= 536870912
                && width <= 536870912
                && (long) width * to <= 536870912) {
            final plait.runtime.Task task = plait.runtime.Task.open(343534821, width * to - width * from,
                    plait.runtime.Task.WRITES);
            try {
                band$task(task, image, width, from, to);
                return;
            } catch (Throwable thrown) {
                throw task.fail(thrown);
            } finally {
                task.close();
            }
        }
        band$plain(image, width, from, to);
    }

    /*@Keep("generated")*/
    private static void band$plain(float[] image, int width, int from, int to) {
        if (to - from < 3) {
            for (int y = from; y < to; y++) {
                for (int x = 0; x < width; x++) {
                    image[y * width + x] += (float) Math.sin(x * y);
                }
            }
        } else {
            int middle = from + (to - from) / 2;
            band$plain(image, width, from, middle);
            band$plain(image, width, middle, to);
        }
    }

    /*@Keep("generated")*/
    private static void band$task(plait.runtime.Task task, float[] image, int width, int from, int to) {
        if (to - from < 3) {
            for (int y = from; y < to; y++) {
                for (int x = 0; x < width; x++) {
                    image[y * width + x] += (float) Math.sin(x * y);
                }
            }
        } else {
            int middle = from + (to - from) / 2;
            plait.runtime.Task part = null;
            if (task.splits()) {
                part = task.fork(child -> {
                    band$task(child, image, width, middle, to);
                    return null;
                });
            }
            band$task(task, image, width, from, middle);
            if (!task.join(part)) {
                band$task(task, image, width, middle, to);
            }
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
