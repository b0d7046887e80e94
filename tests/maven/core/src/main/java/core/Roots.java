package core;

public final class Roots {
    private Roots() {}

    public static void fill(double[] roots, int count) {
        for (int i = 0; i < count; i++) {
            roots[i] = Math.sqrt(i);
        }
        if (count == 0) {
            throw new IllegalArgumentException("line 11");
        }
    }
}
