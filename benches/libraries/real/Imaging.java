package real;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.Supplier;
import javax.imageio.ImageIO;
import org.apache.commons.imaging.formats.jpeg.JpegImageParser;
import org.apache.commons.imaging.formats.jpeg.JpegImagingParameters;
import org.apache.commons.imaging.formats.tiff.TiffImageParser;
import org.apache.commons.imaging.formats.tiff.TiffImagingParameters;
import org.apache.commons.imaging.formats.tiff.constants.TiffConstants;
import support.Samples;

/** Image files in Apache Commons Imaging. */
public final class Imaging {
    private Imaging() {}

    private static BufferedImage photo(int width, int height) {
        return Samples.photo(width, height, BufferedImage.TYPE_INT_RGB, 1);
    }

    private static byte[] tiff(BufferedImage image) {
        TiffImagingParameters lzw = new TiffImagingParameters().setCompression(TiffConstants.TIFF_COMPRESSION_LZW);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            new TiffImageParser().writeImage(image, bytes, lzw);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    /** Writes a TIFF file with LZW compression. */
    public static class WriteTiff implements Supplier<Object> {
        private final BufferedImage image = photo(640, 480);

        @Override
        public Object get() {
            return tiff(image);
        }
    }

    /** Reads a TIFF file with LZW compression. */
    public static class ReadTiff implements Supplier<Object> {
        private final byte[] file = tiff(photo(1024, 768));

        @Override
        public Object get() {
            try {
                return Samples.pixels(new TiffImageParser().getBufferedImage(file, new TiffImagingParameters()));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    /** Reads a baseline JPEG file that the JDK wrote. */
    public static class ReadJpeg implements Supplier<Object> {
        private final byte[] file;

        public ReadJpeg() throws IOException {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            ImageIO.write(photo(1600, 1200), "jpeg", bytes);
            file = bytes.toByteArray();
        }

        @Override
        public Object get() {
            try {
                return Samples.pixels(new JpegImageParser().getBufferedImage(file, new JpegImagingParameters()));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
