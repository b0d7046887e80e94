package ordinary;

import java.util.Arrays;

/** Options in parallel. */
public class BlackScholesTuned extends BlackScholes {
    @Override
    public Object get() {
        double[] prices = new double[OPTIONS];
        Arrays.parallelSetAll(prices, i -> call(spots[i], strikes[i], years[i], 0.03, 0.2));
        return prices;
    }
}
