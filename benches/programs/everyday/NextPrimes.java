package everyday;

import java.util.function.Supplier;

/** A `while` loop that fills an array with `out[n++]` until it is full. */
public class NextPrimes implements Supplier<Object> {
    static final long START = 1_000_000_001L;
    static final int COUNT = 500;

    static boolean isPrime(long odd) {
        for (long divisor = 3; divisor * divisor <= odd; divisor += 2) {
            if (odd % divisor == 0) {
                return false;
            }
        }
        return true;
    }

    static long[] primesFrom(long start, int count) {
        long[] primes = new long[count];
        int found = 0;
        long candidate = start;
        while (found < count) {
            if (isPrime(candidate)) {
                primes[found++] = candidate;
            }
            candidate += 2;
        }
        return primes;
    }

    @Override
    public Object get() {
        return primesFrom(START, COUNT);
    }
}
