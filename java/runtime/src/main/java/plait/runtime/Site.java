package plait.runtime;

import java.util.Arrays;

/**
 * What has been learnt about one rewritten place: an {@link Account} for each class of sizes, and the floor below which
 * arrivals are not even timed. It holds only numbers and text, so it keeps no class loader alive.
 *
 * <p>The fields are updated without locks. A lost update changes timing and nothing else.
 */
final class Site {
    // What the size of an arrival means.
    static final int ESTIMATED = 0;
    static final int COUNTED = 1;
    static final int SIZED = 2;

    /** Sizes below this have a class each, as a recursion may double with every step. Larger ones have two an octave. */
    private static final int EXACT_SIZES = 64;

    private static final int EXACT_BITS = 6;
    private static final int CLASSES = EXACT_SIZES + 2 * (Long.SIZE - 1 - EXACT_BITS);

    /** A probe links the loop's lambda, so one this short is not probed while the program may still end soon. */
    private static final int FEW_ITERATIONS = 16;

    private static final Site[] SLOTS = new Site[Run.SLOT_MASK + 1];
    private static final long FIRST_ARRIVAL = System.nanoTime();

    /** An account is quiet for one period. A period ends only while some site is timed. */
    static int period = 1;

    private static long periodStart = FIRST_ARRIVAL;

    /** For {@code plait.explain}; else null. */
    final String place;

    private final int id;
    private final Site next;
    private final Account[] accounts = new Account[CLASSES];
    private boolean isRetired;

    /** The account that was last timed, from which a new one takes its first guess. */
    Account latest;

    private Site(int id, Site next) {
        this.id = id;
        this.next = next;
        this.place = Pool.explains() ? Explanation.place() : null;
    }

    static Run arrive(int id, long size, int kind) {
        Site site = of(id);
        Account account = site.account(size);
        if (site.isRetired || account.isQuiet()) {
            return null;
        }
        long now = System.nanoTime();
        if (now - periodStart > Costs.PERIOD_NANOS) {
            periodStart = now;
            period++;
            Arrays.fill(Run.FLOORS, 0);
        }
        if (account.skips(now)) {
            return null;
        }
        long expected = account.isNew ? site.guess(size, kind) : account.expectedNanos();
        int width = account.isNew ? site.firstWidth(size, kind, expected, now) : account.width();
        if (width > Run.ORIGINAL && Run.seenNanos + expected < Costs.START_NANOS) {
            account.explain("runs the original: the program has done too little to repay starting threads");
            width = Run.ORIGINAL;
        } else if (width != Run.ORIGINAL && Cores.free(now) <= 0) {
            account.explain("runs the original: all cores are taken");
            width = Run.ORIGINAL;
        }
        Run run = new Run(account, size, width, now);
        run.expectedNanos = expected;
        if (expected >= Costs.MIN_NANOS || width == Run.PROBE) {
            run.occupy();
        }
        return run;
    }

    static Site of(int id) {
        Site first = SLOTS[id & Run.SLOT_MASK];
        Site site = first;
        while (site != null && site.id != id) {
            site = site.next;
        }
        if (site == null) {
            site = new Site(id, first);
            SLOTS[id & Run.SLOT_MASK] = site;
        }
        return site;
    }

    Account account(long size) {
        int bits = Long.SIZE - 1 - Long.numberOfLeadingZeros(size);
        int index = size < EXACT_SIZES ? (int) size : EXACT_SIZES + 2 * (bits - EXACT_BITS) + (int) (size >> bits - 1 & 1);
        Account account = accounts[index];
        if (account == null) {
            long span = size < EXACT_SIZES ? 1 : 1L << bits - 1;
            account = new Account(this, size & -span, size | span - 1);
            accounts[index] = account;
        }
        return account;
    }

    /** Leaves the site to the original code for good. */
    void retire() {
        isRetired = true;
        raiseFloor();
    }

    /** Sites that share a slot share the lowest of their floors. */
    void raiseFloor() {
        long floor = Long.MAX_VALUE;
        for (Site site = SLOTS[id & Run.SLOT_MASK]; site != null; site = site.next) {
            floor = Math.min(floor, site.floor());
        }
        Run.FLOORS[id & Run.SLOT_MASK] = floor;
    }

    /** Above the largest quiet size that has no costly size below it. */
    private long floor() {
        long floor = 0;
        for (Account account : accounts) {
            if (account != null && account.isQuiet()) {
                floor = Math.max(account.largest, account.largest + 1);
            } else if (account != null && account.expectedNanos() >= Costs.MIN_NANOS) {
                break;
            }
        }
        return isRetired ? Long.MAX_VALUE : floor;
    }

    /** The time of a size that is new. For a count it errs high, since iterations tend to grow with their number. */
    private long guess(long size, int kind) {
        Account known = latest;
        if (known == null || kind == SIZED) {
            return kind == ESTIMATED ? (long) Math.min(size * Costs.NANOS_PER_UNIT, Costs.LONGEST_NANOS) : 0;
        }
        double ratio = (double) size / Math.max(1, known.least);
        double growth = kind == COUNTED && ratio > 1 ? ratio * ratio * ratio : ratio;
        return (long) Math.min(known.expectedNanos() * growth, Costs.LONGEST_NANOS);
    }

    /** A size that is new runs the original, unless so long a run may not come again. */
    private int firstWidth(long size, int kind, long guess, long now) {
        if (kind == ESTIMATED) {
            return guess >= Costs.LONG_NANOS ? Width.first(guess) : Run.ORIGINAL;
        }
        boolean mayBeLong = latest != null
                ? guess >= Costs.LONG_NANOS
                : size >= FEW_ITERATIONS || now - FIRST_ARRIVAL >= Costs.SHORT_PROGRAM_NANOS;
        return kind == SIZED || size > 1 && mayBeLong ? Run.PROBE : Run.ORIGINAL;
    }
}
