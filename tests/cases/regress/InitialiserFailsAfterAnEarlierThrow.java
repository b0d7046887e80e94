// A loop throws before any iteration needs a class whose initialiser fails. Its first use comes later, and gets the first error.
package initialiserfailsafteranearlierthrow;

public class InitialiserFailsAfterAnEarlierThrow {
    static final class Table {
        static final int[] EMPTY = new int[0];
        static final int FIRST = EMPTY[0];
    }

    static void fill(int[] in, int[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = i < 50 ? 1000 / in[i] : Table.FIRST;
        }
    }

    public static void main(String[] args) {
        try {
            fill(new int[100], new int[100]);
        } catch (ArithmeticException e) {
            System.out.println(e.getMessage());
        }
        try {
            System.out.println(Table.FIRST);
        } catch (LinkageError e) {
            System.out.println(e.getClass().getName());
        }
    }
}
