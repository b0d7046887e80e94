package made;

import java.util.Arrays;

/** Prints a checksum, and whether helper threads took part. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        System.out.println(Arrays.hashCode(Waves.of(Waves.Size.of(4_000_000).count())));
        boolean forked = Thread.getAllStackTraces().keySet().stream().anyMatch(it -> it.getName().startsWith("plait"));
        System.out.println(forked ? "forked" : "alone");
    }
}
