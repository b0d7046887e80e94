package open;

import support.Parallel;

/** Blocks of the list in parallel. */
public class CheapOperationTuned extends CheapOperation {
    @Override
    public Object get() {
        IntList.Operation operation = new Hash();
        int[] results = new int[values.length];
        Parallel.blocks(values.length, (from, to) -> {
            for (int i = from; i < to; i++) {
                results[i] = operation.apply(values[i]);
            }
        });
        return results;
    }
}
