package everyday;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import support.Inputs;

/** One floating-point sum through a triangular nest of loops, bounded by a list's size. */
public class PairEnergy implements Supplier<Object> {
    record Ion(double x, double y, double z, int charge) {}

    final List<Ion> ions = new ArrayList<>();

    public PairEnergy() {
        for (double[] place : Inputs.matrix(1200, 3, 1)) {
            ions.add(new Ion(30 * place[0], 30 * place[1], 30 * place[2], ions.size() % 2 == 0 ? 1 : -1));
        }
    }

    static double energy(Ion a, Ion b) {
        double dx = a.x() - b.x();
        double dy = a.y() - b.y();
        double dz = a.z() - b.z();
        double distance = Math.sqrt(dx * dx + dy * dy + dz * dz);
        return a.charge() * b.charge() * Math.exp(-distance / 8) / distance + Math.pow(distance + 0.5, -9);
    }

    @Override
    public Object get() {
        double total = 0;
        for (int i = 0; i < ions.size(); i++) {
            for (int j = i + 1; j < ions.size(); j++) {
                total += energy(ions.get(i), ions.get(j));
            }
        }
        return total;
    }
}
