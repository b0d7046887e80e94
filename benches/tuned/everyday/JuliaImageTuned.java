package everyday;

import java.awt.image.BufferedImage;
import support.Parallel;
import support.Samples;

/** The palette first, then rows in parallel. */
public class JuliaImageTuned extends JuliaImage {
    @Override
    public Object get() {
        palette();
        BufferedImage image = new BufferedImage(WIDTH, HEIGHT, BufferedImage.TYPE_INT_RGB);
        Parallel.each(0, HEIGHT, y -> {
            for (int x = 0; x < WIDTH; x++) {
                image.setRGB(x, y, colourAt(x, y).getRGB());
            }
        });
        return Samples.pixels(image);
    }
}
