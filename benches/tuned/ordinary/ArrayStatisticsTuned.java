package ordinary;

/** One fused loop. */
public class ArrayStatisticsTuned extends ArrayStatistics {
    @Override
    public Object get() {
        double sum = 0;
        double squares = 0;
        double least = Double.POSITIVE_INFINITY;
        double greatest = Double.NEGATIVE_INFINITY;
        for (double x : samples) {
            sum += x;
            squares += x * x;
            if (x < least) {
                least = x;
            }
            if (x > greatest) {
                greatest = x;
            }
        }
        return new double[] {sum / samples.length, squares / samples.length, least, greatest};
    }
}
