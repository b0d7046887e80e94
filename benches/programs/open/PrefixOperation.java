package open;

import java.util.function.Supplier;
import support.Inputs;

/** A running total: the operation has state, so the list must be walked in order. */
public class PrefixOperation implements Supplier<Object> {
    static final class RunningTotal implements IntList.Operation {
        private int total;

        @Override
        public int apply(int value) {
            total += value;
            return total;
        }
    }

    final int[] values = Inputs.ints(2_000_000, 1000, 30);
    final IntList list = new IntList(values);

    @Override
    public Object get() {
        return list.map(new RunningTotal());
    }
}
