package everyday;

import support.Parallel;

/** Rows of terms in parallel, added in order. */
public class PairEnergyTuned extends PairEnergy {
    @Override
    public Object get() {
        int count = ions.size();
        double[][] rows = new double[count][];
        Parallel.each(0, count, i -> {
            double[] row = new double[count - i - 1];
            for (int j = i + 1; j < count; j++) {
                row[j - i - 1] = energy(ions.get(i), ions.get(j));
            }
            rows[i] = row;
        });
        double total = 0;
        for (double[] row : rows) {
            for (double term : row) {
                total += term;
            }
        }
        return total;
    }
}
