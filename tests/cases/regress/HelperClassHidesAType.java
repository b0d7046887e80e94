// Helpers stand in nested classes in which a type of the outer class has another meaning.
package helperclasshidesatype;

public final class HelperClassHidesAType {
    static final class Cell {
        int value;
    }

    static final class Adder {
        static final class Cell {}

        static void add(HelperClassHidesAType.Cell cell, int by) {
            if (by != 3) {
                cell.value += 100 / by;
            }
        }
    }

    static final class Namer<Cell> {
        int pick(HelperClassHidesAType owner, int i) {
            owner.current = i % 2 == 0 ? owner.even : owner.odd;
            return owner.current.value;
        }
    }

    final Cell even = new Cell();
    final Cell odd = new Cell();
    Cell current;

    static void addAll(Cell[] cells, int[] by) {
        for (int i = 0; i < cells.length; i++) {
            Adder.add(cells[i], by[i]);
        }
    }

    void pickAll(Namer<String> namer, int[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = namer.pick(this, i);
        }
    }

    public static void main(String[] args) {
        Cell[] cells = {new Cell(), new Cell(), new Cell()};
        addAll(cells, new int[] {1, 3, 5});
        int[] out = new int[4];
        HelperClassHidesAType owner = new HelperClassHidesAType();
        owner.odd.value = 7;
        owner.pickAll(new Namer<>(), out);
        System.out.println(cells[2].value + " " + java.util.Arrays.toString(out));
    }
}
