// The first iteration throws, and the later ones, which never start, loop very long over a small table.
package maskedlongtail;

import java.util.Arrays;

public class MaskedLongTail {
    static final int[] TABLE = {3, 1, 4, 1};

    static void mix(int[] rounds, int[] out) {
        for (int i = 0; i < rounds.length; i++) {
            int count = rounds[i];
            int state = 100 / count;
            for (int j = 0; j < count; j++) {
                for (int k = 0; k < count; k++) {
                    state = state * 31 + TABLE[(j ^ k) & 3];
                }
            }
            out[i] = state;
        }
    }

    public static void main(String[] args) {
        int[] rounds = new int[400];
        Arrays.fill(rounds, 1, 400, Integer.MAX_VALUE);
        try {
            mix(rounds, new int[400]);
        } catch (ArithmeticException e) {
            System.out.println(e.getMessage());
        }
    }
}
