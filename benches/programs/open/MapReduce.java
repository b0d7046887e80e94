package open;

import java.util.function.Supplier;
import support.Inputs;

/** A divide-and-conquer framework whose mapper and reducer come from its client. */
public class MapReduce implements Supplier<Object> {
    public interface Mapper {
        double map(int value);
    }

    public interface Reducer {
        double reduce(double left, double right);
    }

    public static class Job {
        private final Mapper mapper;
        private final Reducer reducer;

        public Job(Mapper mapper, Reducer reducer) {
            this.mapper = mapper;
            this.reducer = reducer;
        }

        public double run(int[] input, int from, int to) {
            if (to - from == 1) {
                return mapper.map(input[from]);
            }
            int middle = (from + to) >>> 1;
            double left = run(input, from, middle);
            double right = run(input, middle, to);
            return reducer.reduce(left, right);
        }
    }

    final int[] input = Inputs.ints(1_000_000, 1000, 31);
    final Reducer sum = (left, right) -> left + right;
    final Job job = new Job(value -> Math.sqrt(2.0 * value * value), sum);

    @Override
    public Object get() {
        return job.run(input, 0, input.length);
    }
}
