// Two long pure computations do not depend on each other.
package twoheavystatements;

public class TwoHeavyStatements {
    private static int countPrimes(int limit) {
        int count = 0;
        /*@Keep("generated")*/
        fork: {
            if (limit >= 3) {
                final plait.runtime.Loop loop = new plait.runtime.Loop(limit - 2);
                loop.readsOnly();
                loop.mayNotEnd();
                loop.reduce(0, '+', count);
                if (loop.run(part -> {
                    int countOwn = 0;
                    for (int n = 2 + part.from(), end = 2 + part.to(); n < end; n++) {
                        int d = 2;
                        while (d * d <= n && n % d != 0) {
                            part.poll();
                            d++;
                        }
                        if (d * d > n) {
                            countOwn++;
                        }
                    }
                    part.reduce(0, countOwn);
                })) {
                    count = (int) loop.integer(0);
                    break fork;
                }
            }
            for (int n = 2; n < limit; n++) {
                int d = 2;
                while (d * d <= n && n % d != 0) {
                    d++;
                }
                if (d * d > n) {
                    count++;
                }
            }
        }
        return count;
    }

    private static long scramble(long[] keys, int rounds) {
        long state = 1;
        for (int r = 0; r < rounds; r++) {
            state = Long.rotateLeft(state, 9) * 31 + keys[r % keys.length];
        }
        return state;
    }

    static String survey(int limit, long[] keys) {
        int primes;
        long digest;
        /*@Keep("generated")*/
        if (plait.runtime.Task.isEnabled()) {
            final plait.runtime.Task task = plait.runtime.Task.open(1244757985, 0,
                    plait.runtime.Task.READS_ONLY | plait.runtime.Task.UNPRICED);
            try {
                plait.runtime.Task part = null;
                if (task.splits()) {
                    part = task.fork(child -> scramble(keys, limit * 10));
                }
                primes = countPrimes(limit);
                digest = task.join(part) ? (long) part.result() : scramble(keys, limit * 10);
            } catch (Throwable thrown) {
                throw task.fail(thrown);
            } finally {
                task.close();
            }
        } else {
            primes = countPrimes(limit);
            digest = scramble(keys, limit * 10);
        }
        return primes + " " + digest;
    }

    public static void main(String[] args) {
        System.out.println(survey(20000, new long[] {3, 141, 59, 2653}));
        System.out.println(survey(0, null));
        try {
            System.out.println(survey(100, new long[0]));
        } catch (RuntimeException e) {
            System.out.println(e.getClass().getName() + ": " + e.getMessage());
        }
    }
}
