// A custom list counts how often `get` is called.
package fetchedtwice;

import java.util.*;

public class FetchedTwice {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    static int calls;
    static void run(List<Integer> list) {
        for (int i = 0; i < 10; i++) {
            System.out.println(work(list.get(i)));
        }
    }
    static class Meter { int level; int read() { return level; } }
    static void watch(Meter meter) {
        for (int i = 0; i < 10; i++) {
            System.out.println(work(meter.read() + i));
        }
    }
    public static void main(String[] args) throws Exception {
        run(new AbstractList<Integer>() { public int size() { return 10; } public Integer get(int i) { return calls++; } });
        watch(new Meter() { @Override int read() { return level++; } });
        System.out.println(calls);
    }
}
