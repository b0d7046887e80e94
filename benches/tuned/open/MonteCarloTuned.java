package open;

import support.Parallel;

/** Trials in parallel, added in order. */
public class MonteCarloTuned extends MonteCarlo {
    @Override
    public Object get() {
        return Parallel.orderedSum(TRIALS, option::trial) / TRIALS;
    }
}
