package ordinary;

import support.Parallel;

/** The rows of each generation in parallel. */
public class GameOfLifeTuned extends GameOfLife {
    @Override
    public Object get() {
        boolean[][] board = seed;
        for (int generation = 0; generation < GENERATIONS; generation++) {
            boolean[][] now = board;
            boolean[][] next = new boolean[SIZE][SIZE];
            Parallel.each(0, SIZE, y -> {
                for (int x = 0; x < SIZE; x++) {
                    next[y][x] = lives(now, y, x);
                }
            });
            board = next;
        }
        return board;
    }
}
