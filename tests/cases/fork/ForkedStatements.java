// Costly statements are grouped by what they depend on, and a fork block hands its locals back.
// expect: fork operands
// expect: fork chains
// expect: fork fillBoth
// expect: fork block
// expect-not: fork dependent
package forkedstatements;

import java.util.Arrays;

public class ForkedStatements {
    static long churn(long seed, int rounds) {
        for (int i = 0; i < rounds; i++) seed = seed * 31 + i;
        return seed;
    }

    static void fill(long[] out, long seed) {
        for (int i = 0; i < out.length; i++) out[i] = seed = seed * 17 + 3;
    }

    static long operands(int rounds) {
        rounds++;
        return churn(1, rounds) - churn(2, rounds) * churn(3, rounds);
    }

    static String chains(int rounds) {
        final long a = churn(1, rounds); // the first chain
        long b = churn(a, rounds);
        int more = rounds + 5;
        long c = churn(2, more);
        long d = churn(c, more);
        return a + " " + b + " " + c + " " + d + " " + more;
    }

    static void fillBoth(long[] first, long[] second) {
        fill(first, 1);
        fill(second, 2);
    }

    static String block(int rounds) {
        long x = 1;
        double y = 2;
        /*@Fork*/ {
            for (int i = 0; i < rounds; i++) x = x * 3 + i;
            for (int i = 0; i < rounds; i++) y = Math.sqrt(y + i);
        }
        return x + " " + y;
    }

    static long dependent(int rounds) {
        long a = churn(1, rounds);
        return churn(a, rounds);
    }

    public static void main(String[] args) {
        System.out.println(operands(1000) + " " + chains(1000) + " " + block(1000) + " " + dependent(10));
        long[] a = new long[5];
        long[] b = new long[7];
        fillBoth(a, b);
        fillBoth(a, a);
        try {
            fillBoth(null, b = new long[2]);
        } catch (NullPointerException e) {
            System.out.println("no first");
        }
        System.out.println(Arrays.toString(a) + Arrays.toString(b));
    }
}
