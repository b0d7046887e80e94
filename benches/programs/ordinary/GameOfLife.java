package ordinary;

import java.util.Random;
import java.util.function.Supplier;

/** Generations of Conway's Life on a torus. */
public class GameOfLife implements Supplier<Object> {
    static final int SIZE = 256;
    static final int GENERATIONS = 10;

    final boolean[][] seed = new boolean[SIZE][SIZE];

    public GameOfLife() {
        Random random = new Random(12);
        for (boolean[] row : seed) {
            for (int x = 0; x < SIZE; x++) {
                row[x] = random.nextInt(3) == 0;
            }
        }
    }

    static boolean lives(boolean[][] board, int y, int x) {
        int neighbours = 0;
        for (int dy = -1; dy <= 1; dy++) {
            for (int dx = -1; dx <= 1; dx++) {
                if ((dy != 0 || dx != 0) && board[(y + dy + SIZE) % SIZE][(x + dx + SIZE) % SIZE]) {
                    neighbours++;
                }
            }
        }
        return neighbours == 3 || neighbours == 2 && board[y][x];
    }

    static boolean[][] step(boolean[][] board) {
        boolean[][] next = new boolean[SIZE][SIZE];
        for (int y = 0; y < SIZE; y++) {
            for (int x = 0; x < SIZE; x++) {
                next[y][x] = lives(board, y, x);
            }
        }
        return next;
    }

    @Override
    public Object get() {
        boolean[][] board = seed;
        for (int generation = 0; generation < GENERATIONS; generation++) {
            board = step(board);
        }
        return board;
    }
}
