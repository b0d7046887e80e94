package ordinary;

import java.util.stream.IntStream;

/** A parallel stream. */
public class PrimeCountTuned extends PrimeCount {
    @Override
    public Object get() {
        return IntStream.range(2, LIMIT).parallel().filter(PrimeCount::isPrime).count();
    }
}
