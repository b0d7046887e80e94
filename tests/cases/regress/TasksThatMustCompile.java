// Forks whose obvious text javac would reject, or would bind to another method.
package tasksthatmustcompile;

import java.util.List;

public class TasksThatMustCompile {
    static class Box<T> {
        Box<T> left;
        Box<T> right;

        <T> int hidesTypeParameter(T unused, int n) {
            if (n <= 0 || left == null) return 1;
            return left.hidesTypeParameter(unused, n - 1) + right.hidesTypeParameter(unused, n - 1);
        }
    }

    static List<? extends Number> wildcard(int n) {
        if (n < 2) return null;
        return first(wildcard(n - 1), wildcard(n - 2));
    }

    static <A extends Number, B extends Number> List<A> first(List<A> a, List<B> b) {
        return a;
    }

    static long firstValueInLoop(int n) {
        if (n < 1) return 1;
        long last;
        int i = 0;
        do {
            last = firstValueInLoop(n - 1) + i;
            i++;
        } while (i < 3);
        return last;
    }

    static long work(int n) {
        long sum = 0;
        for (int i = 0; i < n; i++) sum = 31 * sum + i;
        return sum;
    }

    static long skipsInitialiser(int kind) {
        switch (kind) {
            case 0:
                long x = 1;
                return x;
            default:
                long y = 0;
                /*@Fork*/ {
                    y = work(4);
                    {
                        x = work(5);
                        x++;
                    }
                }
                return x + y;
        }
    }

    static long overloaded(int n) { // expect: fork overloaded
        if (n < 2) return n;
        return overloaded(n - 1) + overloaded(n - 2);
    }

    static long overloaded(int n, int k) {
        if (n < 2) return Long.bitCount(k);
        return overloaded(n - 1, k + 1) + overloaded(n - 2, k);
    }

    public static void main(String[] args) {
        System.out.println(new Box<String>().hidesTypeParameter(1, 3));
        System.out.println(wildcard(5));
        System.out.println(firstValueInLoop(4));
        System.out.println(skipsInitialiser(1));
        System.out.println(overloaded(12));
        System.out.println(overloaded(12, 1));
    }
}
