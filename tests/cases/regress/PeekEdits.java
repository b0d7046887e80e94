// A `peek` changes the new object between two functions of a stream.
package peekedits;

import java.util.*;
import java.util.stream.*;

public class PeekEdits {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    static final class Box { double v; Box(double v) { this.v = v; } }
    public static void main(String[] args) throws Exception {
        double sum = IntStream.range(0, 40).mapToObj(i -> new Box(work(i))).peek(b -> b.v += 1).mapToDouble(b -> work(b.v)).sum();
        System.out.println(sum);
    }
}
