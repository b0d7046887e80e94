package ordinary;

import java.util.function.Supplier;

/** An image of the Mandelbrot set, whose rows differ widely in cost. */
public class Mandelbrot implements Supplier<Object> {
    static int escapeTime(double re, double im, int limit) {
        double x = 0;
        double y = 0;
        int steps = 0;
        while (steps < limit && x * x + y * y <= 4) {
            double nextX = x * x - y * y + re;
            y = 2 * x * y + im;
            x = nextX;
            steps++;
        }
        return steps;
    }

    static int[] render(int width, int height, int limit) {
        int[] pixels = new int[width * height];
        for (int row = 0; row < height; row++) {
            for (int column = 0; column < width; column++) {
                double re = -2 + 3.0 * column / width;
                double im = -0.6 + 2.0 * row / height;
                pixels[row * width + column] = escapeTime(re, im, limit);
            }
        }
        return pixels;
    }

    @Override
    public Object get() {
        return render(360, 240, 200);
    }
}
