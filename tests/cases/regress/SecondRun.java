// A program with a stream also asks at run time about functions.
package secondrun;

import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class SecondRun {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    static void fill(double[] a, IntToDoubleFunction f, BooleanSupplier b) { for (int i = 0; i < a.length; i++) { a[i] = b.getAsBoolean() ? f.applyAsDouble(i) : 0; } }
    static int count;
    public static void main(String[] args) throws Exception { fill(new double[30], i -> work(i), () -> true); int k = args.length; System.out.println(IntStream.range(0, 9).mapToDouble(i -> work(i + k)).sum());
    for (int i = 0; i < 9; i++) { int j = i; System.out.println(work(i)); fill(new double[3], x -> count++ + j, () -> false); } System.out.println(count); }
}
