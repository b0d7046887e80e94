// Both loops throw, the second one in an earlier iteration, and the first loop's exception still wins.
package relaxedfusedforkkeepsfirstexception;

public class RelaxedFusedForkKeepsFirstException {
    // flags: --exceptions relaxed
    static void fill(int[] a, int[] b, int[] keys, int n) {
        for (int i = 0; i < n; i++) a[i] = 12 / keys[i];
        for (int i = 0; i < n; i++) b[i] = keys[keys[i]];
    }

    public static void main(String[] args) {
        try {
            fill(new int[4], new int[4], new int[] {9, 1, 1, 0}, 4);
        } catch (RuntimeException e) {
            System.out.println(e.getClass());
        }
    }
}
