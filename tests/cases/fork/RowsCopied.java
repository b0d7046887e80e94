// A library call on each row needs every row to be long enough, which the guard tests row by row.
// expect: fork copyRows
package rowscopied;

import java.util.Arrays;

public class RowsCopied {
    static void copyRows(int[][] from, int[][] to, int width) {
        for (int i = 0; i < from.length; i++) {
            System.arraycopy(from[i], 0, to[i], 1, width);
        }
    }

    public static void main(String[] args) {
        for (int[][] from : new int[][][] {{{1, 2}, {3, 4}, {5, 6}}, {{1, 2}, {3}, {5, 6}}}) {
            int[][] to = new int[3][3];
            try {
                copyRows(from, to, 2);
            } catch (RuntimeException e) {
                System.out.println(e);
            }
            System.out.println(Arrays.deepToString(to));
        }
    }
}
