// flags: --pass reorder
import java.util.Arrays;

/** An invariant call leaves its loop, and costly work sinks below an exit. */
public class Moves {
    private static double harmonic(int terms) {
        double sum = 0;
        for (int k = 0; k < terms; k++) {
            sum += 1.0 / (k + 1.0);
        }
        return sum;
    }

    private static int digest(int[] data) {
        int hash = 17;
        for (int value : data) {
            hash = hash * 31 + value;
        }
        return hash;
    }

    static void rescale(double[] values, int terms) {
        for (int i = 0; i < values.length; i++) {
            values[i] /= harmonic(terms);
        }
    }

    static double weight(int terms, boolean isIgnored) {
        // Slow for many terms.
        double weight = harmonic(terms);
        if (isIgnored) {
            return 0;
        }
        return weight;
    }

    static int stamp(int[] data, int[] header, boolean isQuiet) {
        int before = digest(data);
        header[0]++;
        if (isQuiet) {
            return 0;
        }
        return before;
    }

    public static void main(String[] args) {
        double[] values = {1, 2, 3};
        rescale(values, 1000);
        int[] data = {4, 5, 6};
        System.out.println(Arrays.toString(values) + weight(10, false) + weight(10, true));
        System.out.println(stamp(data, new int[1], false) + " " + stamp(data, data, false));
    }
}
