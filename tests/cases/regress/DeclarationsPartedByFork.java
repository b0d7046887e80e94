// A fork of statements parts declarations from their first values. That must work for `var`, and must not let a
// second run, which no longer knows the array's length, rewrite a loop that the first declined.
package declarationspartedbyfork;

import java.util.Arrays;

public class DeclarationsPartedByFork {
    static int[] squares(int count) {
        int[] all = new int[count];
        for (int i = 0; i < count; i++) all[i] = i * i;
        return all;
    }

    static int inferred(int count) { // expect: fork inferred
        var few = squares(count);
        final var many = squares(2 * count);
        return few[count - 1] + many[count];
    }

    static String shifted(int from, int count) { // expect: fork shifted
        int[] few = squares(9);
        int[] kept = new int[16];
        int[] many = squares(12);
        kept[from + 1] = few[8] + many[11];
        for (int i = 1; i <= count; i++) {
            kept[16 - i] = kept[from + count - i];
            kept[from + count - i] = 0;
        }
        return Arrays.toString(kept);
    }

    public static void main(String[] args) {
        System.out.println(inferred(20));
        System.out.println(shifted(2, 3));
    }
}
