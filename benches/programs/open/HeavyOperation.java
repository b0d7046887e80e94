package open;

import java.util.function.Supplier;
import support.Inputs;

/** Applies a costly formula to each element of a list. */
public class HeavyOperation implements Supplier<Object> {
    static final class Magnitude implements IntList.Operation {
        @Override
        public int apply(int value) {
            return (int) Math.sqrt(2 * Math.pow(value, 2.5));
        }
    }

    final int[] values = Inputs.ints(300_000, 1000, 30);
    final IntList list = new IntList(values);

    @Override
    public Object get() {
        return list.map(new Magnitude());
    }
}
