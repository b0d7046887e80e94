// A table is constant only once its class is initialised.
package tablestillbeingfilled;

import java.util.Arrays;

public class TableStillBeingFilled {
    interface Lookup {
        int at(int i);
    }

    static final class InTheBlock {
        private static final int[] TABLE = new int[8];
        private static final long[] MIRROR = new long[8];

        static {
            for (int i = 0; i < 8; i++) TABLE[i] = i + 1;
            for (int i = 0; i < 8; i++) MIRROR[i] = TABLE[7 - i];
        }
    }

    static final class Lent {
        private static final int[] TABLE = new int[8];
        private static final long[] MIRROR = new long[8];

        static {
            fill(TABLE);
        }

        static void fill(int[] table) {
            for (int i = 0; i < 8; i++) table[i] = i + 1;
            for (int i = 0; i < 8; i++) MIRROR[i] = TABLE[7 - i];
        }
    }

    static final class ThroughAnOpenCall {
        private static final int[] TABLE = new int[8];
        private static final long[] MIRROR = new long[8];
        /*@Open*/ static Lookup lookup = i -> TABLE[7 - (i & 7)];

        static {
            for (int i = 0; i < 8; i++) TABLE[i] = i + 1;
            for (int i = 0; i < 8; i++) MIRROR[i] = lookup.at(i);
        }
    }

    public static void main(String[] args) {
        System.out.println(Arrays.toString(InTheBlock.MIRROR));
        System.out.println(Arrays.toString(Lent.MIRROR));
        System.out.println(Arrays.toString(ThroughAnOpenCall.MIRROR));
    }
}
