// The bound of a draw is the first use of a class whose initialiser prints.
package drawinitialises;

import java.util.*;

public class DrawInitialises {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    static class Limits { static int most = 10; static { System.out.println("limits"); } }
    public static void main(String[] args) throws Exception {
        Random random = new Random(1);
        for (int i = 0; i < 40; i++) {
            System.out.println("round " + i);
            System.out.println(work(random.nextInt(Limits.most)));
        }
    }
}
