// A unit that gives a box is one arm of a numeric conditional.
package boxedarm;

import java.util.*;

public class BoxedArm {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    static Integer rank(int i) { return work(i) > 5 ? null : Integer.valueOf(i); }
    public static void main(String[] args) throws Exception {
        for (int i = 0; i < 20; i++) {
            Object shown = System.nanoTime() != 0 ? rank(i) : 0.5;
            System.out.println(shown);
        }
    }
}
