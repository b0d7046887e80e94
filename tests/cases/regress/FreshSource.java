// A stream's later step changes other elements of a source that the same statement has made.
package freshsource;

import java.util.*;

public class FreshSource {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    static final class Node { double v; Node next; }
    static Node[] ring(int n) {
        Node[] all = new Node[n];
        for (int i = 0; i < n; i++) { all[i] = new Node(); all[i].v = i; }
        return all;
    }
    public static void main(String[] args) throws Exception {
        double sum = Arrays.stream(ring(40)).peek(n -> n.v += 0.5).mapToDouble(n -> work(n.v)).sum();
        System.out.println(sum);
    }
}
