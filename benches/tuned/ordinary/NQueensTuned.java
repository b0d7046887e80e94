package ordinary;

import java.util.stream.IntStream;

/** The placings of the first two queens in parallel. */
public class NQueensTuned extends NQueens {
    @Override
    public Object get() {
        return IntStream.range(0, SIZE * SIZE).parallel().mapToLong(pair -> {
            int first = 1 << pair / SIZE;
            int second = 1 << pair % SIZE;
            if (((first | first << 1 | first >> 1) & second) != 0) {
                return 0;
            }
            return count(SIZE, 2, first | second, (first << 1 | second) << 1, (first >> 1 | second) >> 1);
        }).sum();
    }
}
