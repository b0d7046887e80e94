package everyday;

import support.Parallel;

/** Batches of candidates in parallel. */
public class NextPrimesTuned extends NextPrimes {
    @Override
    public Object get() {
        long[] primes = new long[COUNT];
        boolean[] prime = new boolean[512];
        int found = 0;
        for (long next = START; found < COUNT; next += 2L * prime.length) {
            long first = next;
            Parallel.each(0, prime.length, i -> prime[i] = isPrime(first + 2L * i));
            for (int i = 0; i < prime.length && found < COUNT; i++) {
                if (prime[i]) {
                    primes[found++] = first + 2L * i;
                }
            }
        }
        return primes;
    }
}
