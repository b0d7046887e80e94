// A statement of the head assigns a local whose declaration the head cannot run.
package headlacksdeclaration;

import java.util.*;

public class HeadLacksDeclaration {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    static int read() { System.out.println("read"); return 1; }
    public static void main(String[] args) throws Exception {
        int j = 0;
        for (int i = 0; i < 20; i++) {
            int mode = read();
            if (i % 3 == 0) { mode = 0; j++; }
            System.out.println(mode + " " + work(j));
        }
    }
}
