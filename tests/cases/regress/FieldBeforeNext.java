// A field that is read before `it.next()` in one call is changed by a custom iterator.
package fieldbeforenext;

import java.util.*;

public class FieldBeforeNext {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    static int position;
    static List<Object> run(Iterable<Integer> source) {
        List<Object> out = new ArrayList<>();
        Iterator<Integer> it = source.iterator();
        while (it.hasNext()) {
            out.add(mix(position, it.next()));
        }
        return out;
    }
    static double mix(int a, Integer b) { return work(a * 100 + b); }
    public static void main(String[] args) throws Exception {
        System.out.println(run(() -> new Iterator<Integer>() {
            public boolean hasNext() { return position < 20; }
            public Integer next() { return position++; }
        }));
    }
}
