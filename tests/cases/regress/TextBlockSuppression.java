// A method with a redundant cast suppresses a warning that is named by a text block.
package textblocksuppression;

public final class TextBlockSuppression {
    @SuppressWarnings("""
        unused""")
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
