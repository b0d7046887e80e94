// A pattern's binding is in scope only because of a jump, which the task drops.
package bindingintry;

import java.util.*;

public class BindingInTry {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    static void run(Object[] all) {
        for (Object o : all) {
            try {
                if (!(o instanceof String s)) { continue; }
                System.out.println(work(s.length()));
            } catch (RuntimeException e) { System.out.println("failed"); }
        }
    }
    public static void main(String[] args) throws Exception { run(new Object[] {"a", 1, "bc", "def"}); }
}
