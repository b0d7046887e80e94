// A method gets both a summary and a stop on its receiver. The stop must not change the summary in a second run.
package stopinsummary;

public class StopInSummary {
    interface Curve {
        double at(double x);
    }

    static final class Wave implements Curve {
        @Override
        public double at(double x) {
            return Math.sin(x);
        }
    }

    static final class Doubled implements Curve {
        Curve inner = new Wave();

        @Override
        public double at(double x) {
            return 2 * inner.at(x);
        }
    }

    static void plot(Curve curve, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = curve.at(i);
        }
    }

    static double sum(Doubled[] all) {
        double sum = 0;
        for (int i = 0; i < all.length; i++) {
            sum = sum / 2 + all[i].at(i);
        }
        return sum;
    }

    public static void main(String[] args) {
        double[] out = new double[40];
        plot(new Doubled(), out);
        System.out.println(out[39] + " " + sum(new Doubled[] {new Doubled(), new Doubled(), new Doubled()}));
    }
}
