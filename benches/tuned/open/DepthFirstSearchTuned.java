package open;

import java.util.stream.IntStream;

/** The first two choices in parallel. */
public class DepthFirstSearchTuned extends DepthFirstSearch {
    @Override
    public Object get() {
        int size = queens.size();
        return IntStream.range(0, size * size)
                .parallel()
                .filter(pair -> queens.allows(new int[] {pair / size}, pair % size))
                .mapToLong(pair -> solutions(queens, new int[] {pair / size, pair % size}))
                .sum();
    }
}
