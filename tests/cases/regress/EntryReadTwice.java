// The entries of a custom map count how often `getValue` is called.
package entryreadtwice;

import java.util.*;

public class EntryReadTwice {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    static int calls;
    static double size(String s) { return work(s.length()); }
    static void run(Map<String, String> map) {
        for (Map.Entry<String, String> e : map.entrySet()) {
            System.out.println(size(e.getValue()));
        }
    }
    public static void main(String[] args) throws Exception {
        Set<Map.Entry<String, String>> set = new LinkedHashSet<>();
        for (int i = 0; i < 9; i++) {
            set.add(new Map.Entry<String, String>() {
                public String getKey() { return "k"; }
                public String getValue() { return "v" + calls++; }
                public String setValue(String v) { return v; }
            });
        }
        run(new AbstractMap<String, String>() {
            public Set<Map.Entry<String, String>> entrySet() { return set; }
        });
        System.out.println(calls);
    }
}
