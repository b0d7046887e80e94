// The body of an inner loop that must look whether to stop is itself the assignment of a last value.
package lastvalueinpolledloop;

public class LastValueInPolledLoop {
    static int last(int[] a, int n) { // expect: fork last
        int last = -1;
        for (int i = 0; i < n; i++) {
            for (int rest = 12 / a[i]; rest != 0; rest--) last = i;
        }
        return last;
    }

    public static void main(String[] args) {
        System.out.println(last(new int[] {1, 2, 3, 4}, 4));
    }
}
