/** Three reductions over one array become one loop, with no guard. */
public class Moments {
    static String describe(double[] samples) {
        double sum = 0;
        for (int i = 0; i < samples.length; i++) {
            sum += samples[i];
        }
        // The second moment, about zero.
        double squares = 0;
        for (int j = 0; j < samples.length; j++) {
            squares += samples[j] * samples[j];
        }
        int negative = 0;
        for (double sample : samples) {
            if (sample >= 0) continue; // zero has no sign here
            negative++;
        }
        return sum + " " + squares + " " + negative;
    }

    public static void main(String[] args) {
        System.out.println(describe(new double[] {1e16, 0.1, -1e16, 0.25, -3}));
        System.out.println(describe(new double[0]));
    }
}
