// Every branch of a backtracking search works on its own copy of the state, and the counts are added.
package copiedbacktracking;

import java.util.Arrays;

public class CopiedBacktracking {
    private static boolean isSafe(int[] columns, int row, int column) {
        for (int r = 0; r < row; r++) {
            if (columns[r] == column || Math.abs(columns[r] - column) == row - r) {
                return false;
            }
        }
        return true;
    }

    static int countBoards(int[] columns, int row, int n) {
        /*@Keep("generated")*/
        if (plait.runtime.Task.isEnabled()) {
            final plait.runtime.Task task = plait.runtime.Task.open(452271485, row + n,
                    plait.runtime.Task.READS_ONLY | plait.runtime.Task.MAY_NOT_END | plait.runtime.Task.UNPRICED);
            try {
                return countBoards$task(task, columns, row, n);
            } catch (Throwable thrown) {
                throw task.fail(thrown);
            } finally {
                task.close();
            }
        }
        return countBoards$plain(columns, row, n);
    }

    /*@Keep("generated")*/
    private static int countBoards$plain(int[] columns, int row, int n) {
        if (row >= n) {
            return 1;
        }
        int boards = 0;
        for (int column = 0; column < n; column++) {
            if (isSafe(columns, row, column)) {
                int[] next = columns.clone();
                next[row] = column;
                boards += countBoards$plain(next, row + 1, n);
            }
        }
        return boards;
    }

    /*@Keep("generated")*/
    private static int countBoards$task(plait.runtime.Task task, int[] columns, int row, int n) {
        if (row >= n) {
            return 1;
        }
        int boards = 0;
        boolean defers = task.splits();
        for (int column = 0; column < n; column++) {
            if (isSafe(columns, row, column)) {
                int[] next = columns.clone();
                next[row] = column;
                if (defers) {
                    defers = task.defer(child -> countBoards$task(child, next, row + 1, n));
                    if (!defers) {
                        for (Object value : task.collect()) {
                            boards += ((int) value);
                        }
                    }
                } else {
                    boards += countBoards$task(task, next, row + 1, n);
                }
            }
        }
        if (defers) {
            for (Object value : task.collect()) {
                boards += ((int) value);
            }
        }
        return boards;
    }

    public static void main(String[] args) {
        int[] start = new int[7];
        System.out.println(countBoards(start, 0, 7) + " " + Arrays.toString(start));
        System.out.println(countBoards(new int[] {1, 0, 0, 0, 0, 0}, 1, 6));
        System.out.println(countBoards(null, 0, 0));
        try {
            System.out.println(countBoards(new int[3], 0, 6));
        } catch (RuntimeException e) {
            System.out.println(e.getClass().getName() + ": " + e.getMessage());
        }
    }
}
