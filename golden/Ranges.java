// flags: --cost-model off --pass fuse-loops
import java.util.Arrays;

/** Ranges that are a constant apart, equal only at run time, or counted down; and a last loop that may throw. */
public class Ranges {
    static void offset(int[] squares, int[] gaps, int n) {
        for (int i = 0; i < n; i++) {
            squares[i] = i * i;
        }
        for (int i = 1; i < n; i++) {
            gaps[i] = squares[i] - squares[i - 1];
        }
    }

    static long lengths(int[] a, int[] b) {
        int i = a.length - 1;
        while (i >= 0) {
            a[i] += i;
            i--;
        }
        long sum = 0;
        for (int k = b.length - 1; k >= 0; k--) {
            sum = sum * 3 + b[k];
        }
        return sum + i;
    }

    static void shares(int[] people, int[] shares) {
        for (int i = 0; i < people.length; i++) {
            people[i]--;
        }
        for (int i = 0; i < people.length; i++) {
            shares[i] = 120 / people[i];
        }
    }

    public static void main(String[] args) {
        int[] a = new int[5];
        int[] b = new int[5];
        offset(a, b, 5);
        System.out.println(lengths(a, b) + " " + lengths(a, new int[2]) + Arrays.toString(a) + Arrays.toString(b));
        int[] people = {3, 5, 1, 4, 9};
        try {
            shares(people, b);
        } catch (ArithmeticException e) {
            System.out.println(e + Arrays.toString(people) + Arrays.toString(b));
        }
    }
}
