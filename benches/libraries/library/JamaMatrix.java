package library;

import Jama.Matrix;
import java.util.function.Supplier;
import support.Inputs;

/** Public operations of JAMA. */
public final class JamaMatrix {
    private JamaMatrix() {}

    public static class Times implements Supplier<Object> {
        private final Matrix a = new Matrix(Inputs.matrix(200, 200, 1));
        private final Matrix b = new Matrix(Inputs.matrix(200, 200, 2));

        @Override
        public Object get() {
            return a.times(b).getArray();
        }
    }

    public static class Inverse implements Supplier<Object> {
        private final Matrix a = new Matrix(Inputs.matrix(250, 250, 1));

        @Override
        public Object get() {
            return a.inverse().getArray();
        }
    }

    public static class Qr implements Supplier<Object> {
        private final Matrix a = new Matrix(Inputs.matrix(200, 200, 1));

        @Override
        public Object get() {
            return a.qr().getR().getArray();
        }
    }
}
