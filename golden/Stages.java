import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A loop that appends, and a stream, whose costly call prints under a flag. */
public class Stages {
    static boolean verbose;

    static double settle(double start) {
        double x = start;
        for (int step = 0; step < 200; step++) {
            x = Math.cos(x) + start / (step + 1);
        }
        if (verbose) {
            System.out.println("settled at " + x);
        }
        return x;
    }

    static List<Double> above(List<Double> starts, double limit) {
        List<Double> found = new ArrayList<>();
        for (double start : starts) {
            double end = settle(start);
            if (end > limit) {
                found.add(end);
            }
        }
        return found;
    }

    static double total(int count) {
        return IntStream.range(0, count).mapToDouble(i -> settle(i * 0.5)).sum();
    }

    public static void main(String[] args) {
        System.out.println(above(List.of(0.5, 1.5, 2.5, 3.5, 4.5), 0.745) + " " + total(40));
    }
}
