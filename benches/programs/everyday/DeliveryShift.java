package everyday;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import support.Inputs;

/** Accepts jobs from a queue, and breaks at the first that no longer fits into the shift. */
public class DeliveryShift implements Supplier<Object> {
    record Job(int id, double[][] stops) {}

    static final double BUDGET = 2800;

    final Deque<Job> waiting = new ArrayDeque<>();

    public DeliveryShift() {
        for (int id = 0; id < 500; id++) {
            waiting.add(new Job(id, Inputs.matrix(60 + id % 50, 2, id)));
        }
    }

    /** The length of the route that always goes to the nearest stop not yet visited. */
    static double routeLength(Job job) {
        List<double[]> left = new ArrayList<>(Arrays.asList(job.stops()));
        double[] here = {0.5, 0.5};
        double length = 0;
        while (!left.isEmpty()) {
            int nearest = 0;
            double shortest = Double.MAX_VALUE;
            for (int i = 0; i < left.size(); i++) {
                double distance = Math.hypot(left.get(i)[0] - here[0], left.get(i)[1] - here[1]);
                if (distance < shortest) {
                    nearest = i;
                    shortest = distance;
                }
            }
            here = left.remove(nearest);
            length += shortest;
        }
        return length;
    }

    @Override
    public Object get() {
        List<Integer> accepted = new ArrayList<>();
        double total = 0;
        for (Job job : waiting) {
            double length = routeLength(job);
            if (total + length > BUDGET) {
                break;
            }
            total += length;
            accepted.add(job.id());
        }
        return List.of(accepted, total);
    }
}
