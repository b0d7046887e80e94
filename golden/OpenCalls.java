import java.util.Arrays;

/** A loop whose work is done by an object that its caller chooses. */
public class OpenCalls {
    interface Curve {
        double at(double x);
    }

    static class Bell implements Curve {
        @Override
        public double at(double x) {
            return Math.exp(-x * x);
        }
    }

    static class Scaled implements Curve {
        Curve inner;
        double factor;

        Scaled(Curve inner, double factor) {
            this.inner = inner;
            this.factor = factor;
        }

        @Override
        public double at(double x) {
            return factor * inner.at(x);
        }
    }

    static class Smoother implements Curve {
        double level;

        @Override
        public double at(double x) {
            return level = 0.9 * level + 0.1 * x;
        }
    }

    static double drift;

    static void applyToAll(Curve curve, double[] values) {
        for (int i = 0; i < values.length; i++) {
            values[i] = curve.at(values[i]);
        }
    }

    public static void main(String[] args) {
        double[] values = {0.5, 1, 1.5, 2};
        double offset = args.length + 1;
        applyToAll(new Scaled(new Bell(), 3), values);
        applyToAll(new Scaled(new Smoother(), 3), values);
        applyToAll(x -> x + offset, values);
        applyToAll(Math::sqrt, values);
        applyToAll(x -> drift += x, values);
        System.out.println(Arrays.toString(values));
    }
}
