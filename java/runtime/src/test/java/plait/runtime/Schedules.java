package plait.runtime;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The system properties decide the order. The argument says which order to expect. */
final class Schedules {
    private Schedules() {}

    public static void main(String[] args) {
        List<Integer> starts = new ArrayList<>();
        boolean forked = new Loop(3).run(part -> starts.add(part.from()));
        if (args[0].equals("reversed")) {
            Check.that(forked, "the loop forks");
            Check.equal(Arrays.asList(2, 1, 0), starts, "the parts");
        } else if (args[0].equals("rationed")) {
            List<Integer> arrivals = new ArrayList<>();
            for (int arrival = 0; arrival < 20; arrival++) {
                if (new Loop(2).run(part -> {})) {
                    arrivals.add(arrival);
                }
            }
            Check.equal(Arrays.asList(0, 1, 2, 3, 4, 6, 8, 12, 16), arrivals, "the arrivals that fork");
        } else {
            Check.that(!forked && starts.isEmpty(), "one thread runs the original");
            Check.that(!Loop.pays(Long.MAX_VALUE) && !Loop.pays(1, 1_000_000), "nothing pays");
        }
        Check.that(!Check.poolHasStarted(), "no thread is started");
    }
}
