// A library call on each row needs every row to be long enough, which the guard tests row by row.
package rowscopied;

import java.util.Arrays;

public class RowsCopied {
    static void copyRows(int[][] from, int[][] to, int width) {
        /*@Keep("generated")*/
        fork: {
            if (from != null
                    && width >= 0
                    && from.length > 0
                    && to != null
                    && to.length >= from.length
                    && plait.runtime.Guards.disjoint(from, 0, from.length, to, 0, from.length)
                    && plait.runtime.Guards.distinct(to, 0, from.length)
                    && plait.runtime.Guards.rows(from, 0, from.length, width)
                    && plait.runtime.Guards.rows(to, 0, from.length, (long) width + 1)) {
                final plait.runtime.Loop loop = new plait.runtime.Loop(from.length);
                loop.relaxed();
                if (loop.run(part -> {
                    for (int i = part.from(), end = part.to(); i < end; i++) {
                        System.arraycopy(from[i], 0, to[i], 1, width);
                    }
                })) {
                    break fork;
                }
            }
            for (int i = 0; i < from.length; i++) {
                System.arraycopy(from[i], 0, to[i], 1, width);
            }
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
