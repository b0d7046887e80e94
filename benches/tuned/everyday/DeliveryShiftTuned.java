package everyday;

import java.util.ArrayList;
import java.util.List;
import support.Parallel;

/** Batches of routes in parallel, accepted in order. */
public class DeliveryShiftTuned extends DeliveryShift {
    @Override
    public Object get() {
        List<Job> jobs = new ArrayList<>(waiting);
        List<Integer> accepted = new ArrayList<>();
        double total = 0;
        for (int first = 0; first < jobs.size(); first += 32) {
            List<Job> batch = jobs.subList(first, Math.min(first + 32, jobs.size()));
            List<Double> lengths = Parallel.map(batch, DeliveryShift::routeLength);
            for (int i = 0; i < batch.size(); i++) {
                if (total + lengths.get(i) > BUDGET) {
                    return List.of(accepted, total);
                }
                total += lengths.get(i);
                accepted.add(batch.get(i).id());
            }
        }
        return List.of(accepted, total);
    }
}
