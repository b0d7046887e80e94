package unharmed;

import java.util.Arrays;
import java.util.function.Supplier;

/** A loop over objects that must be shown distinct. Their order changes, so no earlier scan can stand in for the guard. */
public class DistinctObjects implements Supplier<Object> {
    static final class Spring {
        double stretch;
        double force;
    }

    final Spring[] springs = new Spring[100_000];

    public DistinctObjects() {
        Arrays.setAll(springs, i -> new Spring());
    }

    static void pull(Spring[] springs, double load) {
        for (int i = 0; i < springs.length; i++) {
            double angle = springs[i].stretch + load;
            springs[i].force = Math.sin(angle) + Math.cos(angle) * Math.exp(-angle);
        }
    }

    @Override
    public Object get() {
        Spring first = springs[0];
        springs[0] = springs[1];
        springs[1] = first;
        pull(springs, 0.4);
        return first.force;
    }
}
