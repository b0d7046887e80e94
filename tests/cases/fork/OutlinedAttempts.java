// The fast path of each loop moves to a private method, or stays where such a method would not compile or mean the same.
// expect: fork constants
// expect: fork locals
// expect: fork counter
// expect: fork generic
// expect: fork localClass
// expect: fork inLambda
// expect: fork inTry
// expect: fork overloaded
package outlinedattempts;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.concurrent.Callable;

public final class OutlinedAttempts {
    static void constants(byte[] small, String[] shown, char letter) {
        final int odd = 1;
        final int limit = odd + 64;
        final double half = 1.0 / 2;
        for (int i = 0; i < small.length; i++) {
            byte value = limit;
            switch (i & 1) {
                case odd:
                    value++;
                    break;
                default:
                    break;
            }
            small[i] = value;
            shown[i] = "" + (i > 2 ? limit : letter) + half;
        }
    }

    static String locals(int[] values, String[] names) {
        long sum = 5;
        boolean any = false;
        String best = null;
        int most = -1;
        int scratch;
        for (int i = 0; i < values.length; i++) {
            scratch = values[i] * 3;
            sum += scratch;
            any |= scratch > 20;
            if (values[i] > most) {
                most = values[i];
                best = names[i];
            }
        }
        return sum + " " + any + " " + best + " " + most;
    }

    static int counter(int... values) {
        int i;
        for (i = 1; i < values.length; i++) {
            values[i] *= 2;
        }
        return i;
    }

    static <T extends Comparable<T>, E extends Exception> T generic(ArrayList<T> from, T[] to) throws E {
        T last = null;
        for (int i = 0; i < to.length; i++) {
            last = from.get(i);
            to[i] = last;
        }
        return last;
    }

    static int localClass(int[] values) {
        final class Scale {
            final int by = values.length;
        }
        Scale scale = new Scale();
        int sum = 0;
        for (int i = 0; i < values.length; i++) {
            sum += values[i] * scale.by;
        }
        return sum;
    }

    static Callable<int[]> inLambda(int[] values) throws IOException {
        return () -> {
            for (int i = 0; i < values.length; i++) {
                values[i]++;
            }
            return values;
        };
    }

    private static int size(int[] values) throws IOException {
        return values.length;
    }

    static void inTry(int[] values) {
        try {
            for (int i = 0, n = size(values); i < n; i++) {
                values[i]--;
            }
        } catch (IOException e) {
            System.out.println(e);
        }
    }

    static void overloaded(int[] values) {
        for (int i = 0; i < values.length; i++) {
            values[i] += 7;
        }
    }

    static void overloaded(int[] values, String unused) {
        for (int i = 0; i < values.length; i++) {
            values[i] ^= 9;
        }
    }

    public static void main(String[] args) throws Exception {
        byte[] small = new byte[6];
        String[] names = new String[6];
        int[] values = {3, 9, 4, 9, 1, 2};
        constants(small, names, 'x');
        System.out.println(Arrays.toString(small) + Arrays.toString(names));
        System.out.println(locals(values, names) + " " + counter(values) + " " + counter() + " " + localClass(values));
        System.out.println(OutlinedAttempts.<String, RuntimeException>generic(new ArrayList<>(Arrays.asList(names)), new String[4]));
        inLambda(values).call();
        inTry(values);
        overloaded(values);
        overloaded(values, "");
        System.out.println(Arrays.toString(values));
    }
}
