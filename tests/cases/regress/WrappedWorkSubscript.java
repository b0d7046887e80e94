// Every iteration writes one slot of a work array, whose subscript is what it is only after wrapping.
package wrappedworksubscript;

public class WrappedWorkSubscript {
    static void keepLast(int[] values, int[] slots, int page) {
        for (int value : values) {
            slots[page * 65536 * 65536] = value * 31;
        }
    }

    static void keepBoth(int[] values, int[] slots, int low, int high, int[] out) {
        for (int i = 0; i < values.length; i++) {
            slots[low + high] = values[i];
            slots[low + high + 1] = i;
            out[i] = slots[low + high] * slots[low + high + 1];
        }
    }

    public static void main(String[] args) {
        int[] values = {4, 8, 15, 16, 23, 42};
        int[] slots = new int[4];
        keepLast(values, slots, 3);
        System.out.println(java.util.Arrays.toString(slots));
        keepBoth(values, slots, Integer.MIN_VALUE, Integer.MIN_VALUE + 2, new int[6]);
        System.out.println(java.util.Arrays.toString(slots));
    }
}
