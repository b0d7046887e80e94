// flags: --pass fork
import java.util.Arrays;

/** Loops as the default options fork them: with a scratch array, an ordered sum, and a helper that may not end. */
public class ForkedLoops {
    static double[][] times(double[][] a, double[][] b, int n) {
        double[][] product = new double[n][n];
        double[] column = new double[n];
        for (int j = 0; j < n; j++) {
            for (int k = 0; k < n; k++) {
                column[k] = b[k][j];
            }
            for (int i = 0; i < n; i++) {
                double sum = 0;
                for (int k = 0; k < n; k++) {
                    sum += a[i][k] * column[k];
                }
                product[i][j] = sum;
            }
        }
        return product;
    }

    static double series(long terms) {
        double sum = 0;
        for (long k = 1; k <= terms; k++) {
            sum += Math.sin(k) / k;
        }
        return sum;
    }

    private static boolean isPrime(int n) {
        for (int divisor = 2; divisor * divisor <= n; divisor++) {
            if (n % divisor == 0) {
                return false;
            }
        }
        return true;
    }

    static int primesBelow(int limit) {
        int primes = 0;
        for (int n = 2; n < limit; n++) {
            if (isPrime(n)) {
                primes++;
            }
        }
        return primes;
    }

    public static void main(String[] args) {
        double[][] grid = new double[60][60];
        Arrays.setAll(grid, row -> new java.util.Random(row).doubles(60).toArray());
        System.out.println(Arrays.deepHashCode(times(grid, grid, 60)) + " " + series(20_000) + " " + primesBelow(5_000));
    }
}
