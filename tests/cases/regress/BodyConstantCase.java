// A constant that the body declares is a case label in a unit.
package bodyconstantcase;

import java.util.*;

public class BodyConstantCase {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    public static void main(String[] args) throws Exception {
        for (int i = 0; i < 20; i++) {
            final int special = 3;
            double v = 0;
            for (int k = 0; k < 50; k++) {
                switch (k) { case special: v += work(i); break; default: v += work(k); }
            }
            System.out.println(v);
        }
    }
}
