package everyday;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.stream.DoubleStream;
import support.Parallel;

/** Prices in order, yields in parallel, printing in order. */
public class YieldTableTuned extends YieldTable {
    @Override
    public Object get() {
        double[] prices = DoubleStream.iterate(60, price -> price * 1.002).limit(ROWS).toArray();
        double[] yields = new double[ROWS];
        Parallel.each(0, ROWS, row -> yields[row] = yieldAt(prices[row]));
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        PrintStream out = new PrintStream(bytes, true, StandardCharsets.UTF_8);
        out.println(" row    price     yield");
        for (int row = 0; row < ROWS; row++) {
            out.printf(Locale.ROOT, ROW, row, prices[row], 100 * yields[row]);
        }
        return bytes.toByteArray();
    }
}
