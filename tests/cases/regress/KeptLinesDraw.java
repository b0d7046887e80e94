// With lines kept, a loop that draws in its costly call also runs without a stage.
// flags: --keep-lines
package keptlinesdraw;

import java.util.*;

public class KeptLinesDraw {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    public static void main(String[] args) throws Exception {
        Random random = new Random(1);
        for (int i = 0; i < 2; i++) { // a comment
            System.out.println(work(random.nextDouble())); // another
        }
    }
}
