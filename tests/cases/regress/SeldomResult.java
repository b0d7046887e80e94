// The tail changes the array that a seldom-writing unit has made, and a later unit reads it.
package seldomresult;

import java.util.*;

public class SeldomResult {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    static int odd;

    static double[] make(int n) {
        if (n == 1000) {
            odd++;
        }
        return new double[] {work(n)};
    }

    static double score(double[] cell) {
        return work(cell[0]);
    }

    static double run() {
        double total = 0;
        for (int i = 0; i < 40; i++) {
            double[] cell = make(i);
            cell[0] += total;
            total = total / 2 + score(cell);
        }
        return total;
    }

    public static void main(String[] args) throws Exception {
        System.out.println(run());
    }
}
