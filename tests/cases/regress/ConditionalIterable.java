// The loop walks one of two lists with different element types.
package conditionaliterable;

import java.util.*;

public class ConditionalIterable {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    static void run(boolean flag, List<Integer> a, List<Double> b) {
        int i = 0;
        for (Number n : flag ? a : b) {
            i++;
            System.out.println(n + " " + work(i));
        }
    }
    public static void main(String[] args) throws Exception { run(true, Arrays.asList(1, 2, 3, 4), null); }
}
