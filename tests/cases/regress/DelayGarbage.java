// A handed-on local is an index, which is in range only for the value that the previous iteration left.
// flags: --exceptions relaxed
package delaygarbage;

import java.util.*;

public class DelayGarbage {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    static void run(double[] out, double[] w) {
        int last = 0;
        double weight = 0;
        for (int i = 0; i < out.length; i++) {
            out[i] += work(weight + i);
            weight = w[i - last];
            last = i;
        }
    }
    public static void main(String[] args) throws Exception { double[] o = new double[60]; run(o, new double[] {1, 2}); System.out.println(Arrays.toString(o)); }
}
