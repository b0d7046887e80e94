// A harmless initialiser, first run inside the loop, makes the first object of a noisy subclass.
package strangerfrominitialiser;

import java.util.*;

public class StrangerFromInitialiser {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    static class Shape { double area(int i) { return work(i); } }
    static class Noisy extends Shape { @Override double area(int i) { System.out.println("noisy " + i + Thread.currentThread().getName()); return 0; } }
    static class Stock { static final Shape PLAIN = new Shape(); static final Shape ODD = new Noisy(); }
    static double measure(int i) { return (i % 5 == 4 ? Stock.ODD : Stock.PLAIN).area(i); }
    static void fill(double[] a) { for (int i = 0; i < a.length; i++) { a[i] = measure(i); } }
    public static void main(String[] args) throws Exception { fill(new double[40]); }
}
