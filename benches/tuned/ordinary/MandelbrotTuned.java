package ordinary;

import support.Parallel;

/** Blocks of rows in parallel. */
public class MandelbrotTuned extends Mandelbrot {
    @Override
    public Object get() {
        int width = 360;
        int height = 240;
        int[] pixels = new int[width * height];
        Parallel.blocks(height, (from, to) -> {
            for (int row = from; row < to; row++) {
                double im = -0.6 + 2.0 * row / height;
                for (int column = 0; column < width; column++) {
                    pixels[row * width + column] = escapeTime(-2 + 3.0 * column / width, im, 200);
                }
            }
        });
        return pixels;
    }
}
