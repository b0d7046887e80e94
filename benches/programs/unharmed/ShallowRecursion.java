package unharmed;

import java.util.function.Supplier;

/** A recursion of a few calls, started very often. */
public class ShallowRecursion implements Supplier<Object> {
    static int fibonacci(int n) {
        return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
    }

    @Override
    public Object get() {
        int state = 0;
        for (int step = 0; step < 100_000; step++) {
            state += fibonacci(3 + (state & 3)) + step;
        }
        return state;
    }
}
