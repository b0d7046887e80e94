package mutants.run;

/** What instrumented code calls. Each run loads a copy of its own, so that its stray threads can be stopped. */
public final class Probe {
    public static Meter meter;

    private Probe() {}

    /** At the start of each method and iteration. */
    public static void tick() {
        meter.tick();
    }

    /** At the start of each {@code catch} of the original, and with null of each {@code finally}. */
    public static void handler(Throwable thrown) {
        meter.handler(thrown);
    }

    /** Takes the place of {@code plait.runtime.Trace.hit}. */
    public static boolean hit(String site, boolean fast) {
        return meter.hit(fast);
    }
}
