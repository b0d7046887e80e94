// A function that the caller passes makes the first object of a noisy subclass.
package strangerfromfactory;

import java.util.*;
import java.util.function.*;

public class StrangerFromFactory {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    static class Shape { double area(int i) { return work(i); } }
    static class Noisy extends Shape { @Override double area(int i) { System.out.println("noisy " + i + Thread.currentThread().getName()); return 0; } }
    static void fill(double[] a, IntFunction<Shape> maker) { for (int i = 0; i < a.length; i++) { a[i] = maker.apply(i).area(i); } }
    static final class Maker implements IntFunction<Shape> { public Shape apply(int i) { return i % 5 == 4 ? new Noisy() : new Shape(); } }
    public static void main(String[] args) throws Exception { fill(new double[40], new Maker()); fill(new double[40], i -> i % 5 == 4 ? new Noisy() : new Shape()); }
}
