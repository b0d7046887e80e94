package plait.runtime;

import java.util.Arrays;

/**
 * The integer reductions and last values of a loop, or one thread's share of them. Shares merge in
 * any order: the integer operators commute, and a last value remembers the part that gave it.
 */
final class Slots {
    /** One variable. */
    static final class Slot {
        /** The reduction's operator, or zero before a value is known. */
        char operator;

        long reduced;

        /** The start of the part that gave the last value, or -1. */
        int lastAt = -1;

        long lastInteger;
        double lastFloating;
        Object lastObject;

        void reduce(char by, long value) {
            reduced = operator == 0 ? value : apply(by, reduced, value);
            operator = by;
        }

        void setLast(int at, long integer, double floating, Object object) {
            if (at >= lastAt) {
                lastAt = at;
                lastInteger = integer;
                lastFloating = floating;
                lastObject = object;
            }
        }
    }

    static final String OPERATORS = "+*&|^<>";

    private Slot[] slots;

    Slot get(int index) {
        if (slots == null) {
            slots = new Slot[index + 2];
        } else if (index >= slots.length) {
            slots = Arrays.copyOf(slots, index + 2);
        }
        if (slots[index] == null) {
            slots[index] = new Slot();
        }
        return slots[index];
    }

    void merge(Slots share) {
        for (int i = 0; share.slots != null && i < share.slots.length; i++) {
            Slot slot = share.slots[i];
            if (slot != null && slot.operator != 0) {
                get(i).reduce(slot.operator, slot.reduced);
            }
            if (slot != null && slot.lastAt >= 0) {
                get(i).setLast(slot.lastAt, slot.lastInteger, slot.lastFloating, slot.lastObject);
            }
        }
    }

    static long apply(char operator, long left, long right) {
        switch (operator) {
            case '+':
                return left + right;
            case '*':
                return left * right;
            case '&':
                return left & right;
            case '|':
                return left | right;
            case '^':
                return left ^ right;
            case '<':
                return Math.min(left, right);
            default:
                return Math.max(left, right);
        }
    }
}
