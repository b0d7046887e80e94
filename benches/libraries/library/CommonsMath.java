package library;

import java.util.Arrays;
import java.util.function.Supplier;
import org.apache.commons.math3.analysis.interpolation.LoessInterpolator;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.BlockRealMatrix;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.correlation.Covariance;
import org.apache.commons.math3.stat.correlation.KendallsCorrelation;
import org.apache.commons.math3.util.MathArrays;
import support.Inputs;

/** Public operations of Apache Commons Math. */
public final class CommonsMath {
    private CommonsMath() {}

    public static class Multiply implements Supplier<Object> {
        private final Array2DRowRealMatrix a = new Array2DRowRealMatrix(Inputs.matrix(200, 200, 1));
        private final Array2DRowRealMatrix b = new Array2DRowRealMatrix(Inputs.matrix(200, 200, 2));

        @Override
        public Object get() {
            return a.multiply(b).getDataRef();
        }
    }

    public static class BlockMultiply implements Supplier<Object> {
        private final BlockRealMatrix a = new BlockRealMatrix(Inputs.matrix(300, 300, 1));
        private final BlockRealMatrix b = new BlockRealMatrix(Inputs.matrix(300, 300, 2));

        @Override
        public Object get() {
            return a.multiply(b).getData();
        }
    }

    public static class Operate implements Supplier<Object> {
        private final RealMatrix a = new Array2DRowRealMatrix(Inputs.matrix(1000, 1000, 1));
        private final double[] x = Inputs.doubles(1000, 2);

        @Override
        public Object get() {
            return a.operate(x);
        }
    }

    public static class Qr implements Supplier<Object> {
        private final RealMatrix a = new Array2DRowRealMatrix(Inputs.matrix(300, 300, 1));

        @Override
        public Object get() {
            return new QRDecomposition(a).getR().getData();
        }
    }

    public static class CovarianceMatrix implements Supplier<Object> {
        private final RealMatrix a = new Array2DRowRealMatrix(Inputs.matrix(400, 60, 1));

        @Override
        public Object get() {
            return new Covariance(a).getCovarianceMatrix().getData();
        }
    }

    public static class Kendall implements Supplier<Object> {
        private final RealMatrix a = new Array2DRowRealMatrix(Inputs.matrix(300, 16, 1));

        @Override
        public Object get() {
            return new KendallsCorrelation(a).getCorrelationMatrix().getData();
        }
    }

    public static class Convolve implements Supplier<Object> {
        private final double[] signal = Inputs.doubles(20_000, 1);
        private final double[] filter = Inputs.doubles(400, 2);

        @Override
        public Object get() {
            return MathArrays.convolve(signal, filter);
        }
    }

    public static class Loess implements Supplier<Object> {
        private final double[] x = Arrays.stream(Inputs.doubles(1200, 1)).sorted().toArray();
        private final double[] y = Inputs.doubles(1200, 2);

        @Override
        public Object get() {
            return new LoessInterpolator().smooth(x, y);
        }
    }
}
