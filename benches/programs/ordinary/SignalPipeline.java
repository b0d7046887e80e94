package ordinary;

import java.util.function.Supplier;
import support.Inputs;

/** The energy of a calibrated signal, in stages with temporary arrays. */
public class SignalPipeline implements Supplier<Object> {
    final double[] raw = Inputs.doubles(1_000_000, 3);
    final double[] window = Inputs.doubles(1_000_000, 4);

    static double energy(double[] raw, double[] window, double gain, double offset) {
        int n = raw.length;
        double[] calibrated = new double[n];
        for (int i = 0; i < n; i++) {
            calibrated[i] = raw[i] * gain + offset;
        }
        double[] windowed = new double[n];
        for (int i = 0; i < n; i++) {
            windowed[i] = calibrated[i] * window[i];
        }
        double energy = 0;
        for (int i = 0; i < n; i++) {
            energy += windowed[i] * windowed[i];
        }
        return energy;
    }

    @Override
    public Object get() {
        return energy(raw, window, 1.5, -0.25);
    }
}
