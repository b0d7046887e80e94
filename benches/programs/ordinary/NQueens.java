package ordinary;

import java.util.function.Supplier;

/** Counts the ways to place queens, by backtracking over bit masks. */
public class NQueens implements Supplier<Object> {
    static final int SIZE = 11;

    static long count(int n, int row, int columns, int rising, int falling) {
        if (row == n) {
            return 1;
        }
        long solutions = 0;
        for (int column = 0; column < n; column++) {
            int bit = 1 << column;
            if (((columns | rising | falling) & bit) == 0) {
                solutions += count(n, row + 1, columns | bit, (rising | bit) << 1, (falling | bit) >> 1);
            }
        }
        return solutions;
    }

    @Override
    public Object get() {
        return count(SIZE, 0, 0, 0, 0);
    }
}
