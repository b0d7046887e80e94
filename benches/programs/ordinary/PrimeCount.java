package ordinary;

import java.util.function.Supplier;

/** Counts primes by trial division. */
public class PrimeCount implements Supplier<Object> {
    static final int LIMIT = 200_000;

    static boolean isPrime(int n) {
        for (int divisor = 2; divisor * divisor <= n; divisor++) {
            if (n % divisor == 0) {
                return false;
            }
        }
        return true;
    }

    @Override
    public Object get() {
        long primes = 0;
        for (int n = 2; n < LIMIT; n++) {
            if (isPrime(n)) {
                primes++;
            }
        }
        return primes;
    }
}
