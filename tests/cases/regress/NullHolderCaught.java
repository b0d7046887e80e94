// A store into a field of null throws only after its right side has run, and the loop's body catches that.
package nullholdercaught;

import java.util.Arrays;

public class NullHolderCaught {
    static final class Cell {
        int value;
    }

    static void store(Cell[] cells, int[] in, int[] out) {
        for (int i = 0; i < in.length; i++) {
            try {
                if (in[i] > 10) {
                    cells[i].value = out[i] = 700 / in[i] + 5;
                }
            } catch (NullPointerException e) {
                out[i]++;
            }
        }
    }

    public static void main(String[] args) {
        Cell[] cells = new Cell[400];
        int[] in = new int[400];
        int[] out = new int[400];
        Arrays.setAll(cells, i -> i % 2 == 0 ? new Cell() : null);
        Arrays.setAll(in, i -> i);
        store(cells, in, out);
        System.out.println(Arrays.hashCode(out));
    }
}
