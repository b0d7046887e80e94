package real;

import com.github.psambit9791.jdsp.filter.Median;
import com.github.psambit9791.jdsp.transform.ContinuousWavelet;
import com.github.psambit9791.jdsp.transform.ShortTimeFourier;
import com.github.psambit9791.jdsp.windows.Hanning;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import support.Samples;

/** Signal processing in JDSP. */
public final class Jdsp {
    private Jdsp() {}

    private static double[] parts(Complex[] numbers) {
        double[] parts = new double[2 * numbers.length];
        for (int i = 0; i < numbers.length; i++) {
            parts[2 * i] = numbers[i].getReal();
            parts[2 * i + 1] = numbers[i].getImaginary();
        }
        return parts;
    }

    /** The spectra of ten seconds of sound at 44.1 kHz, in frames of 1,024 that overlap by three quarters. */
    public static class ShortTimeTransform implements Supplier<Object> {
        private final double[] sound = Samples.signal(441_000, 1);

        @Override
        public Object get() {
            ShortTimeFourier fourier = new ShortTimeFourier(sound, 1024, 768, new Hanning(1024));
            fourier.transform();
            return Arrays.stream(fourier.getOutput()).map(frame -> parts(frame.getComplex(true))).toArray();
        }
    }

    /** Removes clicks from two seconds of sound at 44.1 kHz. */
    public static class MedianFilter implements Supplier<Object> {
        private final double[] sound = Samples.signal(88_200, 1);

        @Override
        public Object get() {
            return new Median(31).filter(sound);
        }
    }

    /** The Morlet transform at 32 widths. */
    public static class Wavelet implements Supplier<Object> {
        private final double[] signal = Samples.signal(4000, 1);
        private final int[] widths = IntStream.rangeClosed(1, 32).toArray();

        @Override
        public Object get() {
            Complex[][] rows = new ContinuousWavelet(signal, widths).transform(ContinuousWavelet.waveletType.MORLET, 5);
            return Arrays.stream(rows).map(Jdsp::parts).toArray();
        }
    }
}
