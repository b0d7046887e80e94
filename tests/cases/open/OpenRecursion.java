// Recursions and runs of statements whose work is done by receivers, pure, stateful and throwing.
// expect: fork sort
// expect: fork area
// expect: fork run
// expect: fork both
// expect: fork sum
package openrecursion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToLongFunction;

public class OpenRecursion {
    static int compared;

    static <T> void sort(T[] a, T[] buffer, int from, int to, Comparator<T> order) {
        if (to - from < 2) {
            return;
        }
        int middle = (from + to) >>> 1;
        sort(a, buffer, from, middle, order);
        sort(a, buffer, middle, to, order);
        int left = from;
        int right = middle;
        for (int k = from; k < to; k++) {
            if (right >= to || left < middle && order.compare(a[left], a[right]) <= 0) {
                buffer[k] = a[left++];
            } else {
                buffer[k] = a[right++];
            }
        }
        System.arraycopy(buffer, from, a, from, to - from);
    }

    static double area(DoubleUnaryOperator f, double a, double b, int depth) {
        double middle = (a + b) / 2;
        if (depth <= 0) {
            return f.applyAsDouble(middle) * (b - a);
        }
        return area(f, a, middle, depth - 1) + area(f, middle, b, depth - 1);
    }

    public static class Job {
        private final IntToLongFunction mapper;

        Job(IntToLongFunction mapper) {
            this.mapper = mapper;
        }

        public long run(int from, int to) {
            if (to - from <= 1) {
                return mapper.applyAsLong(from);
            }
            int middle = (from + to) >>> 1;
            long left = run(from, middle);
            long right = run(middle, to);
            return 31 * left + right;
        }
    }

    interface Worker {
        long work(int rounds);
    }

    static class Logger implements Worker {
        final long[] state;
        Object last;

        Logger(long[] state) {
            this.state = state;
        }

        @Override
        public long work(int rounds) {
            long sum = 0;
            for (int i = 0; i < state.length; i++) {
                sum += state[i] = state[i] * 3 + rounds;
            }
            last = state;
            return sum;
        }
    }

    static class Wrapper implements Worker {
        Worker inner;
        Worker spare;

        @Override
        public long work(int rounds) {
            return inner.work(rounds);
        }
    }

    /** Puts another receiver into a wrapper. */
    static class Swapper implements Worker {
        Wrapper target;

        @Override
        public long work(int rounds) {
            target.inner = target.spare;
            return 0;
        }
    }

    static void both(/*@Open*/ Worker first, /*@Open*/ Worker second) {
        first.work(1);
        second.work(2);
    }

    static long sum(/*@Open*/ Worker first, /*@Open*/ Worker second, /*@Open*/ Worker third) {
        long a = first.work(1);
        long b = second.work(2);
        long c = third.work(3);
        return (a * 31 + b) * 31 + c;
    }

    static void sorted(Integer[] a, Comparator<Integer> order) {
        try {
            sort(a, new Integer[a.length], 0, a.length, order);
        } catch (NullPointerException e) {
            System.out.print("null ");
        }
        System.out.println(Arrays.hashCode(a) + " " + compared);
    }

    static Integer[] shuffled() {
        return new Random(1).ints(300, 0, 1000).boxed().toArray(Integer[]::new);
    }

    public static void main(String[] args) {
        sorted(shuffled(), (x, y) -> Integer.compare(y, x));
        sorted(shuffled(), (x, y) -> (x + compared++) % 3 - 1);
        Integer[] watched = shuffled();
        sorted(watched, (x, y) -> (x ^ watched[0]) - (y ^ watched[0]));
        Integer[] holed = shuffled();
        holed[100] = null;
        sorted(holed, (x, y) -> Integer.compare(y, x));

        double[] drift = {0};
        System.out.println(area(x -> x * x, 0, 1, 8) + " " + area(x -> drift[0] += x, 0, 1, 8));
        List<Integer> seen = new ArrayList<>();
        System.out.println(new Job(i -> 7L * i).run(0, 200) + " " + new Job(i -> seen.add(i) ? seen.size() : 0).run(0, 200));
        try {
            new Job(i -> 100 / (i % 70 - 60)).run(0, 200);
        } catch (ArithmeticException e) {
            System.out.println(e.getMessage());
        }

        long[] one = {1, 2};
        long[] two = {3, 4};
        both(new Logger(one), new Logger(two));
        both(new Logger(one), new Logger(one));
        System.out.println(sum(new Logger(one), new Logger(two), rounds -> rounds));
        System.out.println(sum(new Logger(one), new Logger(two), new Logger(one)));
        Wrapper wrapper = new Wrapper();
        wrapper.inner = new Logger(new long[1]);
        wrapper.spare = new Logger(two);
        Swapper swapper = new Swapper();
        swapper.target = wrapper;
        System.out.println(sum(swapper, wrapper, new Logger(two)));
        System.out.println(Arrays.toString(one) + Arrays.toString(two));
    }
}
