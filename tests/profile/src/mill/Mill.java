package mill;

import java.util.Arrays;

/** Spends nearly all its time in the second loop of {@code grind}. The recordings beside it name its lines. */
public final class Mill {
    private Mill() {}

    static void grind(Stone stone, long[] sacks, long[] labels) {
        for (int i = 0; i < labels.length; i++) {
            labels[i] = 31L * i;
        }
        System.out.flush();
        for (int i = 0; i < sacks.length; i++) {
            sacks[i] = stone.turn(sacks[i] + i);
        }
    }

    static void sweep(double[] dust) {
        for (int i = 0; i < dust.length; i++) {
            dust[i] = Math.sqrt(i);
        }
    }

    public static void main(String[] args) {
        long[] sacks = new long[2000];
        sweep(new double[4]);
        for (int round = 0; round < Integer.getInteger("rounds", 1); round++) {
            grind(new Granite(), sacks, new long[4]);
        }
        System.out.println(Arrays.hashCode(sacks));
    }
}
