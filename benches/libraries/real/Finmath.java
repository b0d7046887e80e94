package real;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import net.finmath.montecarlo.BrownianMotion;
import net.finmath.montecarlo.BrownianMotionFromMersenneRandomNumbers;
import net.finmath.montecarlo.RandomVariableFromDoubleArray;
import net.finmath.montecarlo.conditionalexpectation.MonteCarloConditionalExpectationRegression;
import net.finmath.stochastic.RandomVariable;
import net.finmath.time.TimeDiscretizationFromArray;
import support.Inputs;

/** Steps of a Monte Carlo valuation in finmath lib. */
public final class Finmath {
    private Finmath() {}

    /** Draws 20,000 paths of 100 steps. */
    public static class BrownianPaths implements Supplier<Object> {
        private static final int STEPS = 100;

        @Override
        public Object get() {
            BrownianMotion motion = new BrownianMotionFromMersenneRandomNumbers(
                    new TimeDiscretizationFromArray(0, STEPS, 0.05), 1, 20_000, 1);
            double[][] increments = new double[STEPS][];
            Arrays.setAll(increments, step -> motion.getBrownianIncrement(step, 0).getRealizations());
            return increments;
        }
    }

    /** The value of holding an option on four assets, from the 15 monomials of their prices up to degree 2. */
    public static class Regression implements Supplier<Object> {
        private static final int PATHS = 100_000;
        private final RandomVariable[] basis;
        private final RandomVariable payoff;

        public Regression() {
            List<RandomVariable> factors = new ArrayList<>(List.of(new RandomVariableFromDoubleArray(1.0)));
            RandomVariable best = new RandomVariableFromDoubleArray(0.0);
            for (int asset = 0; asset < 4; asset++) {
                RandomVariable price = new RandomVariableFromDoubleArray(1, Inputs.doubles(PATHS, asset)).add(0.5);
                factors.add(price);
                best = best.floor(price.sub(1));
            }
            List<RandomVariable> monomials = new ArrayList<>();
            for (int i = 0; i < factors.size(); i++) {
                for (int j = i; j < factors.size(); j++) {
                    monomials.add(factors.get(i).mult(factors.get(j)));
                }
            }
            basis = monomials.toArray(new RandomVariable[0]);
            payoff = best;
        }

        @Override
        public Object get() {
            return new MonteCarloConditionalExpectationRegression(basis)
                    .getConditionalExpectation(payoff)
                    .getRealizations();
        }
    }
}
