package real;

import java.util.function.Supplier;
import libsvm.svm;
import libsvm.svm_model;
import libsvm.svm_node;
import libsvm.svm_parameter;
import libsvm.svm_problem;
import support.Samples;

/** A classifier of two overlapping classes in LIBSVM, with the RBF kernel. */
public final class Libsvm {
    private Libsvm() {}

    private static final int FEATURES = 60;

    private static svm_problem problem(int count, long seed) {
        double[][] points = Samples.clusters(count, FEATURES, 2, 1.5, seed);
        svm_problem problem = new svm_problem();
        problem.l = count;
        problem.x = new svm_node[count][FEATURES];
        problem.y = new double[count];
        for (int i = 0; i < count; i++) {
            problem.y[i] = i % 2;
            for (int feature = 0; feature < FEATURES; feature++) {
                svm_node node = new svm_node();
                node.index = feature + 1;
                node.value = points[i][feature];
                problem.x[i][feature] = node;
            }
        }
        return problem;
    }

    /** With the defaults of the library's command line. */
    private static svm_model train(svm_problem problem) {
        svm_parameter parameter = new svm_parameter();
        parameter.svm_type = svm_parameter.C_SVC;
        parameter.kernel_type = svm_parameter.RBF;
        parameter.gamma = 1.0 / FEATURES;
        parameter.C = 1;
        parameter.eps = 1e-3;
        parameter.cache_size = 100;
        parameter.shrinking = 1;
        svm.svm_set_print_string_function(message -> {});
        return svm.svm_train(problem, parameter);
    }

    /** Trains a model. */
    public static class Train implements Supplier<Object> {
        private final svm_problem problem = problem(1000, 1);

        @Override
        public Object get() {
            svm_model model = train(problem);
            return new Object[] {model.sv_indices, model.sv_coef, model.rho};
        }
    }

    /** Classifies samples one by one, as the library has no call for many. */
    public static class Predict implements Supplier<Object> {
        private final svm_model model = train(problem(1500, 1));
        private final svm_node[][] samples = problem(400, 2).x;

        @Override
        public Object get() {
            double[][] decisions = new double[samples.length][1];
            for (int i = 0; i < samples.length; i++) {
                svm.svm_predict_values(model, samples[i], decisions[i]);
            }
            return decisions;
        }
    }
}
