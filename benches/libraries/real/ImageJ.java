package real;

import ij.process.ByteProcessor;
import ij.process.FloatProcessor;
import ij.process.ImageProcessor;
import java.awt.image.BufferedImage;
import java.util.function.Supplier;
import support.Samples;

/** Bicubic resampling in ImageJ. */
public final class ImageJ {
    private ImageJ() {}

    private static ByteProcessor grey(int width, int height) {
        int[] colours = Samples.pixels(Samples.photo(width, height, BufferedImage.TYPE_INT_RGB, 1));
        byte[] blue = new byte[colours.length];
        for (int i = 0; i < blue.length; i++) {
            blue[i] = (byte) colours[i];
        }
        return new ByteProcessor(width, height, blue);
    }

    /** Turns an image of floats by 15 degrees. */
    public static class Rotate implements Supplier<Object> {
        private final FloatProcessor image = grey(1024, 1024).convertToFloatProcessor();

        @Override
        public Object get() {
            ImageProcessor copy = image.duplicate();
            copy.setInterpolationMethod(ImageProcessor.BICUBIC);
            copy.rotate(15);
            return copy.getPixels();
        }
    }

    /** Enlarges an image of bytes. */
    public static class Resize implements Supplier<Object> {
        private final ByteProcessor image = grey(640, 480);

        @Override
        public Object get() {
            image.setInterpolationMethod(ImageProcessor.BICUBIC);
            return image.resize(1024, 768).getPixels();
        }
    }
}
