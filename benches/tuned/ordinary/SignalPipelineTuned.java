package ordinary;

/** One loop and no temporaries. */
public class SignalPipelineTuned extends SignalPipeline {
    @Override
    public Object get() {
        double energy = 0;
        for (int i = 0; i < raw.length; i++) {
            double windowed = (raw[i] * 1.5 + -0.25) * window[i];
            energy += windowed * windowed;
        }
        return energy;
    }
}
