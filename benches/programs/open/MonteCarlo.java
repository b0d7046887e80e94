package open;

import java.util.Random;
import java.util.function.Supplier;

/** Averages seeded trials of an experiment from the client, here the path of a share price. */
public class MonteCarlo implements Supplier<Object> {
    public interface Experiment {
        double trial(long seed);
    }

    record AsianCall(double strike, int days) implements Experiment {
        @Override
        public double trial(long seed) {
            Random random = new Random(seed * 0x9E3779B97F4A7C15L);
            double price = 100;
            double total = 0;
            for (int day = 0; day < days; day++) {
                price *= Math.exp(0.0001 + 0.01 * random.nextGaussian());
                total += price;
            }
            return Math.max(0, total / days - strike);
        }
    }

    static final int TRIALS = 1000;

    final Experiment option = new AsianCall(100, 250);

    public static double mean(Experiment experiment, int trials) {
        double sum = 0;
        for (int i = 0; i < trials; i++) {
            sum += experiment.trial(i);
        }
        return sum / trials;
    }

    @Override
    public Object get() {
        return mean(option, TRIALS);
    }
}
