// The message of an assert reads a local that its condition assigns.
package assertassigns;

import java.util.*;

public class AssertAssigns {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    static double at(int x) {
        long now;
        assert (now = System.nanoTime()) != 0 : now;
        return work(x);
    }
    public static void main(String[] args) throws Exception { for (int i = 0; i < 20; i++) { System.out.println(at(i)); } }
}
