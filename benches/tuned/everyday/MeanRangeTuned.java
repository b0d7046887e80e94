package everyday;

import java.util.Arrays;
import support.Parallel;

/** Ranges in parallel, averaged by a sequential stream so that the bits stay. */
public class MeanRangeTuned extends MeanRange {
    @Override
    public Object get() {
        double[] ranges = new double[ANGLES];
        Parallel.each(0, ANGLES, i -> ranges[i] = range(20 + 50.0 * i / ANGLES));
        return Arrays.stream(ranges).average().orElseThrow();
    }
}
