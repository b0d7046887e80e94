package everyday;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.function.Supplier;

/** Prints a table to a stream of its own. The price of each row follows from that of the last. */
public class YieldTable implements Supplier<Object> {
    static final int ROWS = 400;
    static final String ROW = "%4d %8.3f %8.5f%%%n";

    /** A bond of 30 years that pays 2 every half year. */
    static double presentValue(double rate) {
        double value = 100 / Math.pow(1 + rate / 2, 60);
        for (int period = 1; period <= 60; period++) {
            value += 2 / Math.pow(1 + rate / 2, period);
        }
        return value;
    }

    static double yieldAt(double price) {
        double low = 0;
        double high = 1;
        while (high - low > 1e-12) {
            double middle = (low + high) / 2;
            if (presentValue(middle) > price) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return low;
    }

    @Override
    public Object get() {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        PrintStream out = new PrintStream(bytes, true, StandardCharsets.UTF_8);
        out.println(" row    price     yield");
        double price = 60;
        for (int row = 0; row < ROWS; row++) {
            out.printf(Locale.ROOT, ROW, row, price, 100 * yieldAt(price));
            price *= 1.002;
        }
        return bytes.toByteArray();
    }
}
