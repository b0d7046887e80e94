package library;

import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import support.Inputs;

/** Public operations of the Efficient Java Matrix Library. */
public final class Ejml {
    private Ejml() {}

    public static class Multiply implements Supplier<Object> {
        private final DMatrixRMaj a = new DMatrixRMaj(Inputs.matrix(300, 300, 1));
        private final DMatrixRMaj b = new DMatrixRMaj(Inputs.matrix(300, 300, 2));

        @Override
        public Object get() {
            return CommonOps_DDRM.mult(a, b, null).getData();
        }
    }

    public static class MultiplyTransposed implements Supplier<Object> {
        private final DMatrixRMaj a = new DMatrixRMaj(Inputs.matrix(200, 200, 1));
        private final DMatrixRMaj b = new DMatrixRMaj(Inputs.matrix(200, 200, 2));

        @Override
        public Object get() {
            return CommonOps_DDRM.multTransB(a, b, null).getData();
        }
    }

    public static class ElementExp implements Supplier<Object> {
        private final DMatrixRMaj a = new DMatrixRMaj(Inputs.matrix(700, 700, 1));

        @Override
        public Object get() {
            return CommonOps_DDRM.elementExp(a, null).getData();
        }
    }

    public static class ElementPower implements Supplier<Object> {
        private final DMatrixRMaj a = new DMatrixRMaj(Inputs.matrix(500, 500, 1));
        private final DMatrixRMaj b = new DMatrixRMaj(Inputs.matrix(500, 500, 2));

        @Override
        public Object get() {
            return CommonOps_DDRM.elementPower(a, b, null).getData();
        }
    }
}
