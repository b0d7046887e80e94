// A method with a redundant cast has another annotation named SuppressWarnings, as FindBugs has.
package foreignsuppression;

public final class ForeignSuppression {
    @interface SuppressWarnings {
        String[] value();

        String justification();
    }

    @SuppressWarnings(value = "X", justification = "y")
    static void fill(int[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = (int) i * 3;
        }
    }

    public static void main(String[] args) {
        int[] out = new int[40];
        fill(out);
        System.out.println(java.util.Arrays.toString(out));
    }
}
