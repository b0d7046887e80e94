package ordinary;

import java.util.Random;
import java.util.function.Supplier;

/** The value of a book of American puts, each priced on a lattice in a scratch array. */
public class BinomialOptions implements Supplier<Object> {
    static final int STEPS = 200;

    final double[] strikes = new Random(17).doubles(300, 80, 120).toArray();

    static double put(double spot, double strike, double[] values) {
        double up = Math.exp(0.2 * Math.sqrt(1.0 / STEPS));
        double growth = Math.exp(0.03 / STEPS);
        double chance = (growth - 1 / up) / (up - 1 / up);
        for (int i = 0; i <= STEPS; i++) {
            values[i] = Math.max(0, strike - spot * Math.pow(up, 2 * i - STEPS));
        }
        for (int step = STEPS - 1; step >= 0; step--) {
            double price = spot * Math.pow(up, -step);
            for (int i = 0; i <= step; i++) {
                double held = (chance * values[i + 1] + (1 - chance) * values[i]) / growth;
                values[i] = Math.max(held, strike - price);
                price *= up * up;
            }
        }
        return values[0];
    }

    @Override
    public Object get() {
        double total = 0;
        for (double strike : strikes) {
            total += put(100, strike, new double[STEPS + 1]);
        }
        return total;
    }
}
