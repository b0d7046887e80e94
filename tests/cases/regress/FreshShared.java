// A stream's last step changes an array that all elements of a new source share.
package freshshared;

import java.util.*;

public class FreshShared {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    static double[][] shared(int n) { double[] one = {1}; double[][] all = new double[n][]; for (int i = 0; i < n; i++) { all[i] = one; } return all; }
    public static void main(String[] args) throws Exception {
        double sum = Arrays.stream(shared(40)).filter(a -> work(a[0]) > 0).mapToDouble(a -> a[0] += 1).sum();
        System.out.println(sum);
    }
}
