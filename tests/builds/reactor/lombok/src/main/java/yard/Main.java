package yard;

import java.util.Arrays;

/** Prints a checksum, and whether helper threads took part. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        double[] heat = Glaze.of(4_000_000);
        Kiln.cool(heat, 1e-6);
        System.out.println(Arrays.hashCode(heat) + Glaze.firings(new Kiln()));
        boolean forked = Thread.getAllStackTraces().keySet().stream().anyMatch(it -> it.getName().startsWith("plait"));
        System.out.println(forked ? "forked" : "alone");
    }
}
