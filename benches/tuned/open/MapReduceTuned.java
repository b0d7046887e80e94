package open;

import support.Parallel;

/** Halves in parallel, down to a cut-off. */
public class MapReduceTuned extends MapReduce {
    private double fork(int from, int to) {
        if (to - from < 32_768) {
            return job.run(input, from, to);
        }
        int middle = (from + to) >>> 1;
        double[] halves = new double[2];
        Parallel.both(() -> halves[0] = fork(from, middle), () -> halves[1] = fork(middle, to));
        return sum.reduce(halves[0], halves[1]);
    }

    @Override
    public Object get() {
        return fork(0, input.length);
    }
}
