package plait.runtime;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * The floating-point folds of a loop, which take their terms in iteration order.
 *
 * <p>A part collects its terms in a batch. It is a part's turn when every earlier iteration has
 * been folded, and only then may its batch be folded. A part that ends out of turn leaves its batch
 * for the part before it to fold. Batches are bounded in size and number; at either bound a part
 * waits for its turn, which the earliest running part always has.
 */
final class Folds {
    /** The terms of one part, for each slot. */
    static final class Batch {
        private final double[][] terms;
        private final int[] sizes;
        private int end;

        Batch(int slots) {
            terms = new double[slots][FIRST_CAPACITY];
            sizes = new int[slots];
        }

        /** Adds a term, and returns whether the slot is now full. */
        boolean add(int slot, double term) {
            double[] row = terms[slot];
            int size = sizes[slot];
            row[size] = term;
            sizes[slot] = size + 1;
            return size + 1 == row.length;
        }

        int size(int slot) {
            return sizes[slot];
        }

        int size() {
            int most = 0;
            for (int size : sizes) {
                most = Math.max(most, size);
            }
            return most;
        }

        void grow(int slot) {
            terms[slot] = Arrays.copyOf(terms[slot], 2 * terms[slot].length);
        }
    }

    static final String OPERATORS = "+-*/<>lg";

    /** The number of terms that parts are sized to give. */
    static final int TERMS_IN_A_PART = 4000;

    /** The number of terms in a slot at which a part waits for its turn. */
    static final int MAX_TERMS = 1 << 18;

    private static final int FIRST_CAPACITY = 64;
    private static final int MAX_WAITING_TERMS = 1 << 19;

    private char[] operators = new char[0];
    private boolean[] single = new boolean[0];
    private double[] totals = new double[0];

    private final Map<Integer, Batch> waiting = new HashMap<>();
    private final ArrayDeque<Batch> spare = new ArrayDeque<>();
    private long waitingTerms;

    /** The first iteration that is not folded yet. */
    private volatile int turn;

    void declare(int slot, char operator, double start, boolean isFloat) {
        if (slot >= totals.length) {
            operators = Arrays.copyOf(operators, slot + 1);
            single = Arrays.copyOf(single, slot + 1);
            totals = Arrays.copyOf(totals, slot + 1);
        }
        operators[slot] = operator;
        single[slot] = isFloat;
        totals[slot] = start;
    }

    double total(int slot) {
        return totals[slot];
    }

    boolean isTurnOf(int from) {
        return turn == from;
    }

    synchronized Batch emptyBatch() {
        return spare.isEmpty() ? new Batch(totals.length) : spare.pop();
    }

    /** Takes the batch of a part that ended out of turn, unless its turn came or there is no room. */
    synchronized boolean leave(Batch batch, int from, int to, boolean bounded) {
        if (turn == from || bounded && waitingTerms >= MAX_WAITING_TERMS) {
            return false;
        }
        batch.end = to;
        waiting.put(from, batch);
        waitingTerms += weight(batch);
        return true;
    }

    /** Ends the turn of a part, and folds the batches left by the parts that follow it. */
    void passTurn(int to) {
        Batch folded = null;
        for (Batch next = advance(to, null); next != null; next = advance(folded.end, folded)) {
            fold(next);
            folded = next;
        }
    }

    /** Folds and empties a batch whose turn it is. */
    void fold(Batch batch) {
        for (int slot = 0; slot < totals.length; slot++) {
            totals[slot] = fold(slot, batch.terms[slot], batch.sizes[slot]);
            batch.sizes[slot] = 0;
        }
    }

    private synchronized Batch advance(int to, Batch folded) {
        if (folded != null) {
            spare.push(folded);
        }
        Batch next = waiting.remove(to);
        if (next == null) {
            turn = to;
        } else {
            waitingTerms -= weight(next);
        }
        return next;
    }

    private static long weight(Batch batch) {
        long capacity = 0;
        for (double[] row : batch.terms) {
            capacity += row.length;
        }
        return capacity;
    }

    /**
     * A double has more than twice a float's digits, so rounding the double result of an operation
     * on floats gives the float result.
     */
    private double fold(int slot, double[] terms, int size) {
        char operator = operators[slot];
        boolean isFloat = single[slot];
        double total = totals[slot];
        if (operator == '+' && !isFloat) {
            for (int i = 0; i < size; i++) {
                total += terms[i];
            }
            return total;
        }
        for (int i = 0; i < size; i++) {
            total = apply(operator, total, terms[i]);
            if (isFloat) {
                total = (float) total;
            }
        }
        return total;
    }

    private static double apply(char operator, double left, double right) {
        switch (operator) {
            case '+':
                return left + right;
            case '-':
                return left - right;
            case '*':
                return left * right;
            case '/':
                return left / right;
            case 'l':
                return right < left ? right : left;
            case 'g':
                return right > left ? right : left;
            case '<':
                return Math.min(left, right);
            default:
                return Math.max(left, right);
        }
    }
}
