package everyday;

import java.util.Random;
import support.Parallel;

/** Draws in order, then scenarios in parallel. */
public class EpidemicScenariosTuned extends EpidemicScenarios {
    @Override
    public Object get() {
        Random random = new Random(1);
        double[] contacts = new double[SCENARIOS];
        double[] recovery = new double[SCENARIOS];
        for (int i = 0; i < SCENARIOS; i++) {
            contacts[i] = 0.4 + 0.05 * random.nextGaussian();
            recovery[i] = 0.05 + 0.15 * random.nextDouble();
        }
        double[] peaks = new double[SCENARIOS];
        Parallel.each(0, SCENARIOS, i -> peaks[i] = peak(contacts[i], recovery[i]));
        int[] histogram = new int[BINS];
        for (double peak : peaks) {
            histogram[(int) (peak * BINS)]++;
        }
        return histogram;
    }
}
