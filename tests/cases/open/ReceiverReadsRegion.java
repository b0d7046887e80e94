// A receiver that only reads may still read what the loop writes: by a field, a capture, an argument or a static.
// expect: fork fill
// expect: fork fillFrom
// expect: fork fillRows
// expect: fork accumulate
// expect: fork withScratch
package receiverreadsregion;

import java.util.Arrays;

public class ReceiverReadsRegion {
    interface Source {
        long at(int i);
    }

    interface Stencil {
        long at(long[] values, int i);
    }

    static long[] shared = new long[60];

    static class Table implements Source {
        private final long[] values;

        Table(long[] values) {
            this.values = values;
        }

        @Override
        public long at(int i) {
            return values[Math.max(0, i - 1)] + i;
        }
    }

    static class Global implements Source {
        @Override
        public long at(int i) {
            return shared[Math.max(0, i - 1)] + 1;
        }
    }

    static class Cell {
        long value;
    }

    long[] own = new long[60];

    class Inner implements Source {
        @Override
        public long at(int i) {
            return own[Math.max(0, i - 1)] + 2;
        }
    }

    static void fill(Source source, long[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = source.at(i);
        }
    }

    static void fillFrom(Stencil stencil, long[] in, long[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = stencil.at(in, i);
        }
    }

    static void fillRows(Source source, long[][] grid) {
        for (int row = 0; row < grid.length; row++) {
            for (int i = 0; i < 60; i++) {
                grid[row][i] = source.at(i) + row;
            }
        }
    }

    static void accumulate(Source source, Cell[] cells) {
        for (int i = 0; i < cells.length; i++) {
            cells[i].value = source.at(i);
        }
    }

    static void withScratch(Stencil stencil, long[] out) {
        for (int i = 0; i < out.length; i++) {
            long[] scratch = new long[1];
            out[i] = stencil.at(scratch, i) + scratch[0];
        }
    }

    static void show(long[] values) {
        System.out.println(Arrays.hashCode(values));
    }

    public static void main(String[] args) {
        long[] a = new long[60];
        long[] b = new long[60];
        fill(new Table(a), b);
        fill(new Table(b), b);
        show(b);
        fill(i -> a[Math.max(0, i - 1)] + 3, a);
        show(a);
        fill(new Source() {
            @Override
            public long at(int i) {
                return b[Math.max(0, i - 1)] * 3 + a[i];
            }
        }, b);
        show(b);
        fill(i -> a[i] + b[Math.max(0, i - 1)], b);
        show(b);
        fill(new Global(), shared);
        show(shared);
        ReceiverReadsRegion outer = new ReceiverReadsRegion();
        fill(outer.new Inner(), outer.own);
        show(outer.own);

        Stencil previous = (values, i) -> values[Math.max(0, i - 1)] * 5 + 1;
        fillFrom(previous, a, b);
        fillFrom(previous, b, b);
        show(b);
        fillFrom((values, i) -> values[0] += i, a, b);
        show(b);

        long[][] grid = new long[8][60];
        fillRows(new Table(a), grid);
        fillRows(new Table(grid[3]), grid);
        System.out.println(Arrays.deepHashCode(grid));

        Cell[] cells = new Cell[60];
        Arrays.setAll(cells, i -> new Cell());
        accumulate(i -> 2L * i, cells);
        Cell watched = cells[20];
        accumulate(i -> watched.value + i, cells);
        System.out.println(cells[0].value + " " + cells[59].value);

        withScratch(new Stencil() {
            @Override
            public long at(long[] values, int i) {
                values[0] = 7L * i;
                return i;
            }
        }, b);
        show(b);
    }
}
