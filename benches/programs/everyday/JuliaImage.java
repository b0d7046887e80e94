package everyday;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.util.function.Supplier;
import support.Samples;

/** Paints an image with `setRGB`, from a palette that is built on first use. */
public class JuliaImage implements Supplier<Object> {
    static final int WIDTH = 400;
    static final int HEIGHT = 300;
    private static final int LIMIT = 400;

    private static Color[] palette;

    static Color[] palette() {
        if (palette == null) {
            palette = new Color[LIMIT + 1];
            for (int i = 0; i <= LIMIT; i++) {
                palette[i] = Color.getHSBColor((float) i / LIMIT, 0.8f, i < LIMIT ? 1 : 0);
            }
        }
        return palette;
    }

    static Color colourAt(int x, int y) {
        double re = 3.0 * x / WIDTH - 1.5;
        double im = 2.0 * y / HEIGHT - 1;
        int steps = 0;
        while (steps < LIMIT && re * re + im * im < 4) {
            double next = re * re - im * im - 0.8;
            im = 2 * re * im + 0.156;
            re = next;
            steps++;
        }
        return palette()[steps];
    }

    @Override
    public Object get() {
        BufferedImage image = new BufferedImage(WIDTH, HEIGHT, BufferedImage.TYPE_INT_RGB);
        for (int y = 0; y < image.getHeight(); y++) {
            for (int x = 0; x < image.getWidth(); x++) {
                image.setRGB(x, y, colourAt(x, y).getRGB());
            }
        }
        return Samples.pixels(image);
    }
}
