package ordinary;

import java.util.function.Supplier;
import support.Inputs;

/** Finds the nearest stored point to each query, by exhaustive search. */
public class NearestNeighbour implements Supplier<Object> {
    final double[][] points = Inputs.matrix(2000, 16, 22);
    final double[][] queries = Inputs.matrix(300, 16, 23);

    static int nearest(double[][] points, double[] query) {
        int best = -1;
        double bestDistance = Double.POSITIVE_INFINITY;
        for (int p = 0; p < points.length; p++) {
            double distance = 0;
            for (int d = 0; d < query.length; d++) {
                double difference = points[p][d] - query[d];
                distance += difference * difference;
            }
            if (distance < bestDistance) {
                bestDistance = distance;
                best = p;
            }
        }
        return best;
    }

    @Override
    public Object get() {
        int[] found = new int[queries.length];
        for (int q = 0; q < queries.length; q++) {
            found[q] = nearest(points, queries[q]);
        }
        return found;
    }
}
