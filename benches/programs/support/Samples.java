package support;

import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Repeatable inputs with some of the structure of real ones, on which the cost of an operation often depends. */
public final class Samples {
    private static final String CONSONANTS = "bcdfghklmnprstvw";
    private static final String VOWELS = "aeiou";

    private Samples() {}

    /** Smooth waves of colour, with a little noise. */
    public static BufferedImage photo(int width, int height, int type, long seed) {
        Random random = new Random(seed);
        int[] pixels = new int[width * height];
        for (int y = 0; y < height; y++) {
            for (int x = 0; x < width; x++) {
                int red = wave(x + y / 3) + random.nextInt(8);
                int green = wave(2 * y + wave(x / 2)) + random.nextInt(8);
                int blue = wave(x / 2 + wave(y)) + random.nextInt(8);
                pixels[y * width + x] = 0xff000000 | red << 16 | green << 8 | blue;
            }
        }
        BufferedImage image = new BufferedImage(width, height, type);
        image.getRaster().setDataElements(0, 0, width, height, pixels);
        return image;
    }

    private static int wave(int position) {
        return Math.abs(position % 480 - 240);
    }

    /** The pixels of an image of one of the `TYPE_INT` types, not copied. */
    public static int[] pixels(BufferedImage image) {
        return ((DataBufferInt) image.getRaster().getDataBuffer()).getData();
    }

    /** Words of two to five syllables. */
    public static List<String> words(int count, long seed) {
        Random random = new Random(seed);
        List<String> words = new ArrayList<>();
        while (words.size() < count) {
            StringBuilder word = new StringBuilder();
            for (int syllables = 2 + random.nextInt(4); syllables > 0; syllables--) {
                word.append(CONSONANTS.charAt(random.nextInt(CONSONANTS.length())));
                word.append(VOWELS.charAt(random.nextInt(VOWELS.length())));
            }
            words.add(word.toString());
        }
        return words;
    }

    /** Texts of `length` words each, in which a few words are common and most are rare. */
    public static List<String> texts(int count, int length, long seed) {
        List<String> vocabulary = words(2000, seed);
        Random random = new Random(seed);
        List<String> texts = new ArrayList<>();
        while (texts.size() < count) {
            List<String> text = new ArrayList<>();
            while (text.size() < length) {
                double draw = random.nextDouble();
                text.add(vocabulary.get((int) (draw * draw * vocabulary.size())));
            }
            texts.add(String.join(" ", text));
        }
        return texts;
    }

    /** Point `i` is normally distributed around centre `i % clusters`. The centres do not depend on the seed. */
    public static double[][] clusters(int count, int dimensions, int clusters, double spread, long seed) {
        double[][] centres = Inputs.matrix(clusters, dimensions, 0);
        Random random = new Random(seed);
        double[][] points = new double[count][dimensions];
        for (int i = 0; i < count; i++) {
            for (int d = 0; d < dimensions; d++) {
                points[i][d] = centres[i % clusters][d] + spread * random.nextGaussian();
            }
        }
        return points;
    }

    /** A rising tone in noise. */
    public static double[] signal(int length, long seed) {
        Random random = new Random(seed);
        double[] signal = new double[length];
        for (int i = 0; i < length; i++) {
            signal[i] = Math.sin(i * (0.05 + 0.2 * i / length)) + 0.3 * random.nextGaussian();
        }
        return signal;
    }
}
