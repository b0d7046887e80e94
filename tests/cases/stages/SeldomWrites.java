// A sampler falls back on another method at the edges, and notes that in a field.
// expect: fork resample
package seldomwrites;

public class SeldomWrites {
    static final class Sampler {
        final double[] samples = new double[4000];
        int edges;
        double lastEdge;

        double at(double x) {
            int centre = (int) x;
            if (centre < 20 || centre >= samples.length - 20) {
                edges++;
                lastEdge = x;
                return samples[Math.max(0, Math.min(samples.length - 1, centre))];
            }
            double sum = 0;
            for (int k = -20; k <= 20; k++) {
                sum += samples[centre + k] * Math.exp(-(centre + k - x) * (centre + k - x));
            }
            return sum;
        }
    }

    static double[] resample(Sampler sampler, int count, double step) {
        double[] out = new double[count];
        int next = 0;
        for (int i = 0; i < count; i++) {
            out[next++] = sampler.at(i * step);
        }
        return out;
    }

    public static void main(String[] args) {
        Sampler sampler = new Sampler();
        for (int i = 0; i < sampler.samples.length; i++) {
            sampler.samples[i] = Math.sin(i * 0.01);
        }
        for (double step : new double[] {0.11, 0.2, -1, 7}) {
            int hash = java.util.Arrays.hashCode(resample(sampler, 30_000, step));
            System.out.println(hash + " " + sampler.edges + " " + sampler.lastEdge);
        }
    }
}
