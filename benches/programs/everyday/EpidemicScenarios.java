package everyday;

import java.util.Random;
import java.util.function.Supplier;

/** Draws the parameters of each scenario from one `Random`, and counts the outcomes in a histogram. */
public class EpidemicScenarios implements Supplier<Object> {
    static final int SCENARIOS = 3000;
    static final int BINS = 200;

    /** The largest share of people who are ill at one time. */
    static double peak(double contacts, double recovery) {
        double susceptible = 0.999;
        double ill = 0.001;
        double peak = ill;
        for (int step = 0; step < 1500; step++) {
            double infected = 0.2 * contacts * susceptible * ill;
            susceptible -= infected;
            ill += infected - 0.2 * recovery * ill;
            peak = Math.max(peak, ill);
        }
        return peak;
    }

    @Override
    public Object get() {
        Random random = new Random(1);
        int[] histogram = new int[BINS];
        for (int i = 0; i < SCENARIOS; i++) {
            double contacts = 0.4 + 0.05 * random.nextGaussian();
            double recovery = 0.05 + 0.15 * random.nextDouble();
            histogram[(int) (peak(contacts, recovery) * BINS)]++;
        }
        return histogram;
    }
}
