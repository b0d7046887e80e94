// An unnamed variable cannot be declared ahead of its value.
package warmcaches;

public class WarmCaches {
    static int series(int to) {
        int all = 0;
        for (int at = 0; at < to; at++) all = all * 3 + at;
        return all;
    }

    static int warm(int n) {
        int first = series(n);
        int _ = series(n + 1);
        int last = series(n + 2);
        return first + last;
    }

    public static void main(String[] args) {
        System.out.println(warm(9));
    }
}
