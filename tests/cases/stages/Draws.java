// The costly part takes numbers from a generator, whose state a throw or an exit must leave as it was.
// expect: fork fromArgument
// expect: fork fromField
// expect: fork fromOwn
// expect: fork fromSplittable
package draws;

import java.util.*;

public class Draws {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    static void attempt(Runnable step) {
        try {
            step.run();
        } catch (NullPointerException e) {
            System.out.println(e.getClass().getName());
        } catch (RuntimeException e) {
            System.out.println(e);
        }
    }

    static final class Shifter {
        private long state;

        Shifter(long seed) {
            state = seed;
        }

        int next() {
            state ^= state << 13;
            state ^= state >>> 7;
            return (int) (state & 1023);
        }
    }

    private final Random noise = new Random(3);

    static int fromArgument(Random random, int count) {
        for (int i = 0; i < count; i++) {
            if (work(random.nextGaussian()) > 1.6) {
                return i;
            }
        }
        return -1;
    }

    double fromField(int count) {
        double best = 0;
        for (int i = 0; i < count; i++) {
            int x = noise.nextInt(100);
            int y = noise.nextInt(60);
            best = best / 2 + work(1000 / (x + 1) / y);
        }
        return best;
    }

    static String fromOwn(long seed) {
        Shifter shifter = new Shifter(seed);
        StringBuilder text = new StringBuilder();
        while (text.length() < 200) {
            text.append((int) (100 * work(shifter.next())));
        }
        return text + " " + shifter.next();
    }

    static void fromSplittable(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        for (int i = 0; i < 50; i++) {
            System.out.println(work(random.nextDouble()));
        }
    }

    public static void main(String[] args) {
        Random loud = new Random(5) {
            private static final long serialVersionUID = 1;

            @Override
            protected int next(int bits) {
                System.out.print(bits);
                return super.next(bits);
            }
        };
        Random plain = new Random(5);
        for (Random random : new Random[] {plain, plain, plain, loud}) {
            System.out.println(fromArgument(random, 300) + " " + random.nextGaussian());
        }
        Draws draws = new Draws();
        attempt(() -> System.out.println(draws.fromField(500)));
        System.out.println(draws.noise.nextLong() + fromOwn(99));
        fromSplittable(4);
    }
}
