// Two loops over receivers with state fuse only when the receivers share none, and a call moves only when it is pure.
// expect: fuse-loops both
// expect: reorder normalise
package openfusion;

import java.util.Arrays;

public class OpenFusion {
    interface Stream {
        long next(int i);
    }

    static class Sum implements Stream {
        long total;

        @Override
        public long next(int i) {
            return total += i;
        }
    }

    static class Wrapped implements Stream {
        Stream inner;

        Wrapped(Stream inner) {
            this.inner = inner;
        }

        @Override
        public long next(int i) {
            return -inner.next(i);
        }
    }

    static class Peek implements Stream {
        final long[] values;

        Peek(long[] values) {
            this.values = values;
        }

        @Override
        public long next(int i) {
            long sum = 1;
            for (long value : values) {
                sum += value;
            }
            return sum;
        }
    }

    static void both(/*@Open*/ Stream first, /*@Open*/ Stream second, long[] a, long[] b) {
        for (int i = 0; i < a.length; i++) {
            a[i] = first.next(i);
        }
        for (int i = 0; i < a.length; i++) {
            b[i] = second.next(i);
        }
    }

    static void rewired(/*@Open*/ Stream first, Wrapped wrapper, Stream inner, long[] a, long[] b) {
        for (int i = 0; i < a.length; i++) {
            a[i] = first.next(i);
        }
        wrapper.inner = inner;
        for (int i = 0; i < a.length; i++) {
            b[i] = first.next(i);
        }
    }

    static void normalise(/*@Open*/ Stream scale, long[] a) {
        for (int i = 0; i < a.length; i++) {
            a[i] += scale.next(7);
        }
    }

    public static void main(String[] args) {
        long[] a = new long[40];
        long[] b = new long[40];
        Sum sum = new Sum();
        Stream[][] pairs = {{sum, new Sum()}, {sum, sum}, {sum, new Wrapped(sum)}, {sum, new Peek(a)}, {new Peek(b), sum}};
        for (Stream[] pair : pairs) {
            both(pair[0], pair[1], a, b);
            System.out.println(Arrays.hashCode(a) + " " + Arrays.hashCode(b));
        }
        Wrapped wrapper = new Wrapped(i -> i);
        rewired(wrapper, wrapper, sum, a, b);
        System.out.println(Arrays.hashCode(a) + " " + Arrays.hashCode(b));
        for (Stream scale : new Stream[] {new Peek(b), new Peek(a), sum}) {
            normalise(scale, a);
            System.out.println(Arrays.hashCode(a));
        }
    }
}
