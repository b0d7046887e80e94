package everyday;

import java.util.ArrayList;
import java.util.List;
import support.Parallel;

/** Costs in parallel, compared in order. */
public class DepotSiteTuned extends DepotSite {
    @Override
    public Object get() {
        List<String> names = new ArrayList<>(towns.keySet());
        List<Double> costs = Parallel.map(names, name -> deliveryCost(towns.get(name)));
        int best = 0;
        for (int i = 1; i < costs.size(); i++) {
            if (costs.get(i) < costs.get(best)) {
                best = i;
            }
        }
        return List.of(names.get(best), costs.get(best));
    }
}
