// A loop that fills a work array can break, and can also have no iteration, so its first slot may hold an older value.
package emptyfillwithbreak;

public class EmptyFillWithBreak {
    static int total(int[] prefix, int length) {
        int total = 0;
        for (int i = 0; i < 400; i++) {
            for (int j = 0; j < length; j++) {
                prefix[j] = i;
                if (j > 0) {
                    prefix[j] += prefix[j - 1];
                }
                if (prefix[j] > 900) {
                    break;
                }
            }
            total += prefix[0];
        }
        return total;
    }

    public static void main(String[] args) {
        System.out.println(total(new int[] {7, 8}, 0));
    }
}
