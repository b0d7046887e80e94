// A callee tries again after any throwable, around a branch that prints.
package retriedstop;

import java.util.*;

public class RetriedStop {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    static boolean verbose;
    static double at(int x) {
        while (true) {
            try {
                if (x == 30 && verbose) { System.out.println("at " + x); }
                return work(x);
            } catch (Throwable t) {
                x = Math.abs(x);
            }
        }
    }
    static double all() { double sum = 0; for (int i = 0; i < 400; i++) { sum = sum / 2 + at(i); } return sum; }
    public static void main(String[] args) throws Exception { verbose = true; for (int k = 0; k < 20; k++) { System.out.println(all()); } }
}
