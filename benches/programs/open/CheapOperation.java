package open;

import java.util.function.Supplier;
import support.Inputs;

/** Hashes each element of a list. */
public class CheapOperation implements Supplier<Object> {
    static final class Hash implements IntList.Operation {
        @Override
        public int apply(int value) {
            int mixed = (value ^ value >>> 16) * 0x45d9f3b;
            return mixed ^ mixed >>> 16;
        }
    }

    final int[] values = Inputs.ints(2_000_000, 1000, 30);
    final IntList list = new IntList(values);

    @Override
    public Object get() {
        return list.map(new Hash());
    }
}
