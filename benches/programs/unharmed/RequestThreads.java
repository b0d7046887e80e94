package unharmed;

import java.util.function.Supplier;

/** Eight threads serve requests, each of which is a recursion and a loop that would be worth forking on an idle machine. */
public class RequestThreads implements Supplier<Object> {
    private static final int THREADS = 8;
    private static final int REQUESTS = 8;

    static long tilings(int length) {
        return length < 2 ? 1 : tilings(length - 1) + tilings(length - 2);
    }

    static void discount(double[] prices) {
        for (int day = 0; day < prices.length; day++) {
            prices[day] = Math.exp(-0.001 * day) * Math.log(2 + day);
        }
    }

    static long serve(int requests) {
        double[] prices = new double[10_000];
        long answer = 0;
        while (requests-- > 0) {
            discount(prices);
            answer += tilings(25 + (int) (answer & 1)) + (long) prices[requests];
        }
        return answer;
    }

    @Override
    public Object get() {
        long[] answers = new long[THREADS];
        Thread[] threads = new Thread[THREADS];
        for (int n = 0; n < THREADS; n++) {
            int own = n;
            threads[n] = new Thread(() -> answers[own] = serve(REQUESTS));
            threads[n].start();
        }
        try {
            for (Thread thread : threads) {
                thread.join();
            }
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
        return answers;
    }
}
