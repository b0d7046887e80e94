// After an inner loop, the slot at the cursor is read, which only an earlier outer iteration may have written.
package slotpastcursor;

import java.util.Arrays;
import java.util.Random;

public class SlotPastCursor {
    public static void main(String[] args) {
        int[] masks = new Random(1).ints(400, 0, 1000).toArray();
        int[] out = new int[400];
        int[] kept = new int[9];
        for (int i = 0; i < 400; i++) {
            int n = 0;
            for (int bit = 0; bit < 8; bit++) {
                kept[n] = masks[i] + bit;
                if ((masks[i] >> bit & 1) == 1) {
                    n++;
                }
            }
            out[i] = kept[n];
        }
        System.out.println(Arrays.hashCode(out));
    }
}
