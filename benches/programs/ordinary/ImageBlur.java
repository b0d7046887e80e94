package ordinary;

import java.util.function.Supplier;
import support.Inputs;

/** A box blur of packed RGB pixels into an image that the caller supplies. */
public class ImageBlur implements Supplier<Object> {
    static final int RADIUS = 2;
    static final int AREA = (2 * RADIUS + 1) * (2 * RADIUS + 1);

    final int[] photo = Inputs.ints(480 * 360, 1 << 24, 13);

    static void blur(int[] source, int[] target, int width, int height) {
        for (int y = 0; y < height; y++) {
            for (int x = 0; x < width; x++) {
                int red = 0;
                int green = 0;
                int blue = 0;
                for (int dy = -RADIUS; dy <= RADIUS; dy++) {
                    for (int dx = -RADIUS; dx <= RADIUS; dx++) {
                        int nearY = Math.min(height - 1, Math.max(0, y + dy));
                        int nearX = Math.min(width - 1, Math.max(0, x + dx));
                        int pixel = source[nearY * width + nearX];
                        red += pixel >> 16 & 255;
                        green += pixel >> 8 & 255;
                        blue += pixel & 255;
                    }
                }
                target[y * width + x] = red / AREA << 16 | green / AREA << 8 | blue / AREA;
            }
        }
    }

    @Override
    public Object get() {
        int[] blurred = new int[photo.length];
        blur(photo, blurred, 480, 360);
        return blurred;
    }
}
