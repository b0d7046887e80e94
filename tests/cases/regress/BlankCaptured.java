// A local with no first value is assigned and then captured by a lambda in one unit.
package blankcaptured;

import java.util.*;
import java.util.stream.*;

public class BlankCaptured {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    public static void main(String[] args) throws Exception {
        for (int i = 0; i < 20; i++) {
            double base;
            System.out.println("round");
            base = work(i);
            double v = IntStream.range(0, 50).mapToDouble(k -> work(k + base)).sum();
            System.out.println(v);
        }
    }
}
