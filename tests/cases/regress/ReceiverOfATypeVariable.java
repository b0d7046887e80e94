// A receiver has a type variable that is named like its bound.
package receiverofatypevariable;

public final class ReceiverOfATypeVariable {
    static final class Cell {
        int last;

        int note(int i) {
            last = i;
            return last;
        }
    }

    static <Cell extends ReceiverOfATypeVariable.Cell> void fill(Cell cell, int[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = cell.note(i);
        }
    }

    public static void main(String[] args) {
        int[] out = new int[40];
        fill(new Cell(), out);
        System.out.println(java.util.Arrays.toString(out));
    }
}
