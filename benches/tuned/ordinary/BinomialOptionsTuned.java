package ordinary;

import support.Parallel;

/** Options in parallel, added in order. */
public class BinomialOptionsTuned extends BinomialOptions {
    @Override
    public Object get() {
        return Parallel.orderedSum(strikes.length, i -> put(100, strikes[i], new double[STEPS + 1]));
    }
}
