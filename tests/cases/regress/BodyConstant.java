// A constant that the body declares decides the type of a conditional in a unit.
package bodyconstant;

import java.util.*;

public class BodyConstant {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    static double of(char c) { return work(c); }
    static double of(int c) { return -work(c); }
    public static void main(String[] args) throws Exception {
        for (int i = 0; i < 20; i++) {
            final int blank = 32;
            System.out.println(of(i % 2 == 0 ? 'a' : blank));
        }
    }
}
