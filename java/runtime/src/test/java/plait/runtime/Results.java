package plait.runtime;

import java.util.Arrays;
import java.util.Random;

/** A forked loop computes what the loop would have, under any schedule. */
final class Results {
    private static final int[] COUNTS = {1, 2, 3, 63, 64, 65, 1000, 200_001};

    private Results() {}

    public static void main(String[] args) {
        for (int count : COUNTS) {
            eachIterationRunsOnce(count);
            integersAreReduced(count);
            termsAreFoldedInOrder(count, 1);
            theLatestValueWins(count);
        }
        termsAreFoldedInOrder(5, 300_000);
        termsAreFoldedInBoundedMemory();
        for (long count : new long[] {0, -1, Long.MIN_VALUE, 1L << 31}) {
            Check.that(!new Loop(count).run(part -> System.exit(1)), "a count of " + count + " is refused");
        }
        theLargestCountIsCovered();
    }

    private static void eachIterationRunsOnce(int count) {
        int[] runs = new int[count];
        Check.that(new Loop(count).run(part -> {
            for (int i = part.from(); i < part.to(); i++) {
                runs[i]++;
            }
        }), "the loop forks");
        Check.that(Arrays.stream(runs).allMatch(n -> n == 1), "each iteration runs once");
    }

    private static void integersAreReduced(int count) {
        long[] values = new Random(count).longs(count).map(value -> value | 1).toArray();
        Loop loop = new Loop(count);
        for (int slot = 0; slot < 7; slot++) {
            loop.reduce(slot, "+*&|^<>".charAt(slot), 5);
        }
        Check.that(loop.run(part -> {
            for (int i = part.from(); i < part.to(); i++) {
                for (int slot = 0; slot < 7; slot++) {
                    part.reduce(slot, values[i]);
                }
            }
        }), "the loop forks");
        long[] want = {5, 5, 5, 5, 5, 5, 5};
        for (long v : values) {
            want = new long[] {
                want[0] + v, want[1] * v, want[2] & v, want[3] | v, want[4] ^ v,
                Math.min(want[5], v), Math.max(want[6], v),
            };
        }
        for (int slot = 0; slot < 7; slot++) {
            Check.equal(want[slot], loop.integer(slot), "reduction " + slot);
        }
    }

    private static double term(int i, int j) {
        return 1 + ((i * 31 + j) * 0x9E3779B9 >> 8) * 1e-10;
    }

    private static void termsAreFoldedInOrder(int count, int termsEach) {
        Loop loop = new Loop(count);
        for (int slot = 0; slot < 6; slot++) {
            loop.fold(slot, "+-*/<>".charAt(slot), 1.0);
        }
        loop.fold(6, '+', 0.5f);
        Check.that(loop.run(part -> {
            for (int i = part.from(); i < part.to(); i++) {
                for (int j = 0; j < termsEach; j++) {
                    part.term(0, term(i, j));
                    part.term(6, (float) term(i, j));
                }
                for (int slot = 1; slot < 6; slot++) {
                    part.term(slot, term(i, slot));
                }
            }
        }), "the loop forks");
        double[] want = {1, 1, 1, 1, 1, 1, 0.5};
        for (int i = 0; i < count; i++) {
            for (int j = 0; j < termsEach; j++) {
                want[0] += term(i, j);
                want[6] = (float) want[6] + (float) term(i, j);
            }
            want[1] -= term(i, 1);
            want[2] *= term(i, 2);
            want[3] /= term(i, 3);
            want[4] = Math.min(want[4], term(i, 4));
            want[5] = Math.max(want[5], term(i, 5));
        }
        for (int slot = 0; slot < want.length; slot++) {
            Check.equal(want[slot], loop.floating(slot), "fold " + slot + " of " + count);
        }
    }

    /** The terms would fill the test's heap twice over. */
    private static void termsAreFoldedInBoundedMemory() {
        int count = 32_000_000;
        Loop loop = new Loop(count);
        loop.fold(0, '+', 0.0);
        Check.that(loop.run(part -> {
            for (int i = part.from(); i < part.to(); i++) {
                part.term(0, 1);
            }
        }), "the loop forks");
        Check.equal((double) count, loop.floating(0), "the sum");
    }

    private static void theLatestValueWins(int count) {
        int last = count / 2;
        Loop loop = new Loop(count);
        Check.that(loop.run(part -> {
            for (int i = part.from(); i < Math.min(last + 1, part.to()); i++) {
                part.last(0, i);
                part.last(1, i / 2.0);
                part.last(2, i == last ? null : "earlier");
            }
        }), "the loop forks");
        Check.equal((long) last, loop.lastInteger(0), "the last integer");
        Check.equal(last / 2.0, loop.lastFloating(1), "the last double");
        Check.that(loop.hasLast(2) && loop.lastObject(2) == null, "null is a last value");
        Check.that(!loop.hasLast(3), "a slot that no part gave has no value");
    }

    private static void theLargestCountIsCovered() {
        Loop loop = new Loop(Integer.MAX_VALUE);
        loop.reduce(0, '+', 0);
        Check.that(loop.run(part -> part.reduce(0, part.to() - part.from())), "the loop forks");
        Check.equal((long) Integer.MAX_VALUE, loop.integer(0), "iterations");
    }
}
