package ordinary;

import java.util.Arrays;

/** Queries in parallel. */
public class NearestNeighbourTuned extends NearestNeighbour {
    @Override
    public Object get() {
        int[] found = new int[queries.length];
        Arrays.parallelSetAll(found, q -> nearest(points, queries[q]));
        return found;
    }
}
