// A local has the name that Plait gives the parameter of a `boxed()` step.
package valuenameclash;

import java.util.*;
import java.util.stream.*;

public class ValueNameClash {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    public static void main(String[] args) throws Exception {
        int pipelineValue = 3;
        System.out.println(IntStream.range(0, 9).boxed().map(x -> work(x + pipelineValue)).collect(Collectors.toList()));
    }
}
