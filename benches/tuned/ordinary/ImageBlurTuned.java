package ordinary;

import support.Parallel;

/** Rows in parallel. */
public class ImageBlurTuned extends ImageBlur {
    private static void blurRow(int[] source, int[] target, int width, int height, int y) {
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

    @Override
    public Object get() {
        int[] blurred = new int[photo.length];
        Parallel.each(0, 360, y -> blurRow(photo, blurred, 480, 360, y));
        return blurred;
    }
}
