// A unit reads a field, and then declares a local of the same name.
package hoistedshadow;

import java.util.*;

public class HoistedShadow {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    static final double scale = Math.sqrt(2);
    public static void main(String[] args) throws Exception {
        for (int i = 0; i < 9; i++) {
            double first = work(i * scale);
            double scale = work(first);
            System.out.println(scale);
        }
    }
}
