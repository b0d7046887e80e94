package unharmed;

import java.util.function.Supplier;
import support.Inputs;

/** A loop of six calls whose cost cannot be estimated, called very often. */
public class TinyCalls implements Supplier<Object> {
    final int[] numbers = Inputs.ints(6, 1000, 41);

    static int gcd(int a, int b) {
        while (b != 0) {
            int rest = a % b;
            a = b;
            b = rest;
        }
        return a;
    }

    static int sharedFactors(int[] numbers, int with) {
        int total = 0;
        for (int i = 0; i < numbers.length; i++) {
            total += gcd(numbers[i], with);
        }
        return total;
    }

    @Override
    public Object get() {
        int state = 1;
        for (int step = 0; step < 50_000; step++) {
            state = sharedFactors(numbers, state & 7) + step;
        }
        return state;
    }
}
