// A handed-on local holds a box that a cast has made.
package delayboxes;

import java.util.*;

public class DelayBoxes {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    static void run(Object[] before, Object[] now, double[] out) {
        Object last = null;
        for (int i = 0; i < out.length; i++) {
            before[i] = last;
            last = (Object) (i + 1000);
            now[i] = last;
            out[i] = work(i);
        }
    }
    public static void main(String[] args) throws Exception { Object[] a = new Object[60], b = new Object[60]; run(a, b, new double[60]); int same = 0; for (int i = 1; i < 60; i++) { same += a[i] == b[i - 1] ? 1 : 0; } System.out.println(same); }
}
