package unharmed;

/** A whole program that is over in a few milliseconds, though its loops could be forked. */
public final class ShortProgram {
    private ShortProgram() {}

    public static void main(String[] args) {
        double[] roots = new double[50_000];
        for (int i = 0; i < roots.length; i++) {
            roots[i] = Math.sqrt(i) * Math.log(i + 1);
        }
        long large = 0;
        for (int i = 0; i < roots.length; i++) {
            if (roots[i] > 100) {
                large++;
            }
        }
        System.out.println(large);
    }
}
