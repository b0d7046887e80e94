package plait.runtime;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedList;

/** A throw leaves what the original loop needs in order to throw by itself, under any schedule. */
final class Exceptions {
    private Exceptions() {}

    public static void main(String[] args) {
        savedStateIsRestored(10);
        savedStateIsRestored(300_000);
        whatCannotBeSavedIsRefused();
        relaxedThrowsTheFirstItself();
        anEndlessLaterPartIsCancelled();
        aFailureReleasesPartsThatWaitToFold();
        unsavedWritesAreNotReplayedAfterAStackOverflow();
        aProgramsOwnErrorIsReplayed();
        aLongLaterPartStops();
    }

    private static Throwable thrownBy(Loop loop, Loop.Body body) {
        try {
            loop.run(body);
        } catch (Throwable thrown) {
            return thrown;
        }
        throw new AssertionError("the loop throws");
    }

    private static void savedStateIsRestored(int count) {
        double[] flat = new double[count];
        String[] names = new String[count];
        boolean[][] grid = {new boolean[count], null, new boolean[1]};
        ArrayList<Integer> list = new ArrayList<>(Arrays.asList(1, 2, 3));
        Arrays.setAll(flat, i -> i);
        double[] before = flat.clone();
        Loop loop = new Loop(count);
        loop.save(flat, -5, Long.MAX_VALUE);
        loop.save(names, 0, count);
        loop.save(list, 0, count);
        loop.save(null, 0, count);
        loop.saveRows(grid, -1, 9, 0, count);
        loop.saveRows(null, 0, 1, 0, 1);
        Check.that(!loop.run(part -> {
            for (int i = part.from(); i < part.to(); i++) {
                flat[i] = -1;
                names[i] = "written";
                grid[0][i] = true;
                list.set(i % 3, 0);
                Check.that(i != count - 2, "this iteration throws");
            }
        }), "a throw gives false");
        Check.that(Arrays.equals(before, flat), "doubles are restored");
        Check.that(Arrays.equals(new String[count], names), "references are restored");
        Check.that(Arrays.equals(new boolean[count], grid[0]), "rows are restored");
        Check.equal(Arrays.asList(1, 2, 3), list, "the list");
    }

    private static void whatCannotBeSavedIsRefused() {
        Loop linked = new Loop(4);
        linked.save(new LinkedList<String>(), 0, 4);
        Check.that(!linked.run(part -> System.exit(1)), "an unknown list is refused");

        long[][] sameRow = new long[1000][];
        Arrays.fill(sameRow, new long[100_000]);
        Loop large = new Loop(4);
        large.saveRows(sameRow, 0, 1000, 0, 100_000);
        Check.that(!large.run(part -> System.exit(1)), "a copy larger than the heap is refused");
    }

    private static void relaxedThrowsTheFirstItself() {
        IOException first = new IOException();
        boolean[] ran = new boolean[1000];
        Loop loop = new Loop(ran.length);
        loop.relaxed();
        Throwable thrown = thrownBy(loop, part -> {
            for (int i = part.from(); i < part.to(); i++) {
                if (i >= 400) {
                    throw i == 400 ? first : new IOException();
                }
                ran[i] = true;
            }
        });
        Check.equal(first, thrown, "the exception");
        for (int i = 0; i < 400; i++) {
            Check.that(ran[i], "earlier iterations finish");
        }
    }

    private static void anEndlessLaterPartIsCancelled() {
        Loop loop = new Loop(4);
        loop.mayNotEnd();
        Check.that(!loop.run(part -> {
            for (int i = part.from(); i < part.to(); i++) {
                while (i > 0) {
                    part.poll();
                }
                Thread.sleep(20);
                throw new IllegalStateException();
            }
        }), "a throw gives false");
    }

    private static void aFailureReleasesPartsThatWaitToFold() {
        Loop loop = new Loop(4);
        loop.fold(0, '+', 0.0);
        Check.that(!loop.run(part -> {
            for (int i = part.from(); i < part.to(); i++) {
                for (int j = 0; j < 2 * Folds.MAX_TERMS; j++) {
                    part.term(0, j);
                }
                Thread.sleep(20);
                Check.that(i != 0, "this iteration throws");
            }
        }), "a throw gives false");
    }

    private static void unsavedWritesAreNotReplayedAfterAStackOverflow() {
        StackOverflowError error = new StackOverflowError();
        Check.equal(error, thrownBy(new Loop(8), part -> {
            if (part.to() == 8) {
                throw error;
            }
        }), "the error");
    }

    private static void aProgramsOwnErrorIsReplayed() {
        for (Error error : new Error[] {new OutOfMemoryError(), new ExceptionInInitializerError(), new NoClassDefFoundError()}) {
            Loop loop = new Loop(8);
            loop.repeatable();
            Check.that(!loop.run(part -> {
                if (part.to() == 8) {
                    throw error;
                }
            }), "the original loop has to run");
        }
    }

    /** The later parts would sleep for days. */
    private static void aLongLaterPartStops() {
        Loop loop = new Loop(Integer.MAX_VALUE);
        loop.repeatable();
        Check.that(!loop.run(part -> {
            for (int i = part.from(); i < part.to(); i++) {
                Thread.sleep(2);
                Check.that(i != 5, "this iteration throws");
            }
        }), "a throw gives false");
    }
}
