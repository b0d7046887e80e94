// A stream is the statement of an arrow case.
package arrowstream;

import java.util.*;
import java.util.stream.*;

public class ArrowStream {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    public static void main(String[] args) throws Exception {
        switch (args.length) {
            case 0 -> IntStream.range(0, 9).mapToObj(i -> work(i)).forEach(System.out::println);
            default -> { }
        }
    }
}
