package ordinary;

import java.util.Random;
import java.util.function.Supplier;

/** Closed-form prices for a book of European calls. */
public class BlackScholes implements Supplier<Object> {
    static final int OPTIONS = 100_000;

    final double[] spots = new Random(14).doubles(OPTIONS, 50, 150).toArray();
    final double[] strikes = new Random(15).doubles(OPTIONS, 50, 150).toArray();
    final double[] years = new Random(16).doubles(OPTIONS, 0.1, 3).toArray();

    /** A logistic approximation of the normal distribution. */
    static double normal(double x) {
        return 1 / (1 + Math.exp(-1.5976 * x - 0.070566 * x * x * x));
    }

    static double call(double spot, double strike, double time, double rate, double volatility) {
        double spread = volatility * Math.sqrt(time);
        double d = (Math.log(spot / strike) + (rate + volatility * volatility / 2) * time) / spread;
        return spot * normal(d) - strike * Math.exp(-rate * time) * normal(d - spread);
    }

    @Override
    public Object get() {
        double[] prices = new double[OPTIONS];
        for (int i = 0; i < OPTIONS; i++) {
            prices[i] = call(spots[i], strikes[i], years[i], 0.03, 0.2);
        }
        return prices;
    }
}
