// A later leaf of a recursion over a range has nested loops that run for ages, and must not start ahead of a throw.
package pairtable;

public class PairTable {
    static int pairs(int to) {
        int all = 0;
        for (int one = 0; one < to; one++) for (int two = 0; two < to; two++) all = all * 3 + two;
        return all;
    }

    static void sweep(int[] into, int from, int to, int trip) {
        if (to - from < 2) {
            int margin = trip - from;
            int share = Integer.parseInt(margin == 0 ? "x" : "1");
            if (from < to) into[from] = pairs(margin > 0 ? 3 : Integer.MAX_VALUE);
            return;
        }
        int mid = (from + to) / 2;
        sweep(into, from, mid, trip);
        sweep(into, mid, to, trip);
    }

    public static void main(String[] args) {
        int[] table = new int[8];
        try {
            sweep(table, 0, 8, 2);
        } catch (NumberFormatException e) {
            System.out.println(e.getMessage());
        }
        System.out.println(java.util.Arrays.toString(table));
    }
}
