package real;

import com.jhlabs.image.GaussianFilter;
import com.jhlabs.image.MedianFilter;
import com.jhlabs.image.OilFilter;
import com.jhlabs.image.TwirlFilter;
import com.jhlabs.image.WoodFilter;
import com.jhlabs.math.Noise;
import java.awt.image.BufferedImage;
import java.lang.reflect.Field;
import java.util.Random;
import java.util.function.Supplier;
import support.Samples;

/** Image filters of JH Labs. */
public final class JhLabs {
    private JhLabs() {}

    private static BufferedImage photo(int width, int height) {
        return Samples.photo(width, height, BufferedImage.TYPE_INT_ARGB, 1);
    }

    /** A blur of radius 8. */
    public static class Gaussian implements Supplier<Object> {
        private final BufferedImage image = photo(800, 600);

        @Override
        public Object get() {
            return Samples.pixels(new GaussianFilter(8).filter(image, null));
        }
    }

    /** The median of 3 by 3 pixels. */
    public static class Median implements Supplier<Object> {
        private final BufferedImage image = photo(800, 600);

        @Override
        public Object get() {
            return Samples.pixels(new MedianFilter().filter(image, null));
        }
    }

    /** An oil painting, with the default range and levels. */
    public static class Oil implements Supplier<Object> {
        private final BufferedImage image = photo(320, 240);

        @Override
        public Object get() {
            return Samples.pixels(new OilFilter().filter(image, null));
        }
    }

    /** A twirl as wide as the image is high. */
    public static class Twirl implements Supplier<Object> {
        private final BufferedImage image = photo(1280, 960);

        @Override
        public Object get() {
            TwirlFilter filter = new TwirlFilter();
            filter.setAngle(2);
            filter.setRadius(image.getHeight() / 2f);
            return Samples.pixels(filter.filter(image, null));
        }
    }

    /** A texture of wood. */
    public static class Wood implements Supplier<Object> {
        private final BufferedImage image = photo(1024, 768);

        /** The library fills its noise tables from an unseeded generator, and has no way to seed it. */
        public Wood() throws ReflectiveOperationException {
            Field generator = Noise.class.getDeclaredField("randomGenerator");
            generator.setAccessible(true);
            ((Random) generator.get(null)).setSeed(1);
        }

        @Override
        public Object get() {
            return Samples.pixels(new WoodFilter().filter(image, null));
        }
    }
}
