// A helper that the loop has left behind goes on, and meets an object that the program stores later.
package abandonedstranger;

import java.util.*;

public class AbandonedStranger {
    static class Shape { double area() { return 1; } }
    static Shape shape = new Shape();
    static double slow(int i) {
        double x = 1;
        for (int k = i < 2 ? 0 : 30_000_000; k > 0; k--) { x = Math.sqrt(x + k) / 3; }
        return x + shape.area();
    }
    static double search() {
        double sum = 0;
        for (int i = 0; i < 20; i++) {
            sum = sum / 2 + slow(i);
            if (sum > 2) { break; }
        }
        return sum;
    }
    public static void main(String[] args) throws Exception {
        System.out.println(search());
        shape = new Shape() { @Override double area() { System.out.println("called"); return 0; } };
        Thread.sleep(2500);
    }
}
