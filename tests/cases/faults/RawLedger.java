// A copy of a captured local would repeat its raw type outside the declaration that suppresses the warning.
package rawledger;

public class RawLedger {
    static int kinds(int n) {
        @SuppressWarnings("rawtypes")
        Class[] kinds = null;
        if (n > 0) {
            kinds = new Class<?>[n];
            for (int i = 0; i < n; i++) {
                kinds[i] = String.class;
            }
        }
        return kinds == null ? 0 : kinds.length;
    }

    public static void main(String[] args) {
        System.out.println(kinds(5));
    }
}
