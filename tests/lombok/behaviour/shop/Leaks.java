package shop;

import lombok.AllArgsConstructor;
import lombok.Builder;
import lombok.Cleanup;
import lombok.EqualsAndHashCode;
import lombok.Getter;
import lombok.NoArgsConstructor;
import lombok.Setter;
import lombok.ToString;
import lombok.experimental.SuperBuilder;

/** Private state that looks unshared, constant or in step, but for the members that Lombok adds. */
final class Leaks {
    static final class Read {
        @Getter private final int[] own = new int[200];

        void shift(int[] from) {
            for (int i = 1; i < 200; i++) {
                own[i] = from[i - 1] + 1;
            }
        }
    }

    static final class Set {
        @Setter private int[] own = new int[200];

        void shift(int[] from) {
            for (int i = 1; i < 200; i++) {
                own[i] = from[i - 1] + 1;
            }
        }
    }

    @Builder
    @NoArgsConstructor
    @AllArgsConstructor
    static final class Built {
        @Builder.Default private final int[] a = new int[200];
        @Builder.Default private final int[] b = new int[200];
        @Builder.Default private final int step = 0;

        int shift() {
            for (int i = 1; i < 200; i++) {
                a[i] = b[i - 1] + 1;
            }
            return a[199];
        }

        void add(int[] all) {
            for (int i = 1; i < all.length; i++) {
                all[i] = all[i - step] + 1;
            }
        }
    }

    @SuperBuilder
    static class Inherited {
        private int[] a = new int[200];
        private int[] b = new int[200];

        final int shift() {
            for (int i = 1; i < 200; i++) {
                a[i] = b[i - 1] + 1;
            }
            return a[199];
        }
    }

    static final class Table {
        @Getter private static final int[] ROW = new int[200];

        static void shift(int[] to) {
            for (int i = 1; i < 200; i++) {
                to[i] = ROW[i - 1] + 1;
            }
        }
    }

    static final class Sized {
        private final int[] items = new int[100];
        @Setter private int size = 100;

        void fill() {
            for (int i = 0; i < size; i++) {
                items[i] = i;
            }
            for (int i = 0; i < size; i++) {
                items[i] *= 2;
            }
        }
    }

    /** Whoever is asked for its text, or closed, is kept. */
    static final class Cell {
        static Cell last;
        int value;

        @Override
        public String toString() {
            last = this;
            return "cell";
        }

        void close() {
            last = this;
        }
    }

    @ToString
    static final class Shown {
        private final Cell cell = new Cell();

        int count(Cell other) {
            int sum = 0;
            for (int i = 0; i < 100; i++) {
                cell.value += i;
            }
            for (int i = 0; i < 100; i++) {
                sum += other.value;
            }
            return sum;
        }
    }

    static final class Closed {
        private final Cell cell = new Cell();

        void close() {
            @Cleanup Cell held = cell;
        }

        int count(Cell other) {
            int sum = 0;
            for (int i = 0; i < 100; i++) {
                cell.value += i;
            }
            for (int i = 0; i < 100; i++) {
                sum += other.value;
            }
            return sum;
        }
    }

    private static class Quiet {
        @Override
        public int hashCode() {
            return 1;
        }

        @Override
        public boolean equals(Object other) {
            return other == this;
        }
    }

    @EqualsAndHashCode(callSuper = false)
    private static final class Counting extends Quiet {
        private int calls;

        private int getCalls() {
            return calls++;
        }
    }

    // expect-not: fork hashes
    private static void hashes(Quiet quiet, int[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = quiet.hashCode();
        }
    }

    static void run() {
        Read read = new Read();
        read.shift(read.getOwn());
        Main.show(read.getOwn());
        int[] shared = new int[200];
        Set set = new Set();
        set.setOwn(shared);
        set.shift(shared);
        Main.show(shared);
        shared = new int[200];
        Built built = Built.builder().a(shared).b(shared).step(1).build();
        Main.show(built.shift() + " " + new Built().shift());
        shared = new int[200];
        built.add(shared);
        Main.show(shared);
        shared = new int[200];
        Main.show(Inherited.builder().a(shared).b(shared).build().shift());
        Table.shift(Table.getROW());
        Main.show(Table.getROW());
        Sized sized = new Sized();
        sized.setSize(101);
        Main.attempt(sized::fill);
        Main.show(sized.items);
        Shown shown = new Shown();
        Main.show(shown + " " + shown.count(Cell.last));
        Closed closed = new Closed();
        closed.close();
        Main.show(closed.count(Cell.last));
        hashes(new Counting(), shared);
        Main.show(shared);
    }
}
