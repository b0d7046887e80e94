// Each element is owned by the region of its index, so the elements are distinct and the iterations independent.
// expect: fork charge
// expect: fuse-loops rebuild
package indexedowners;

/*@Contexts("P")*/
final class Cell {
    /*@In("P")*/ long charge;

    /*@Effects("writes P")*/
    void pump(int rounds) {
        for (int r = 0; r < rounds; r++) charge = charge * 31 + r;
    }
}

/*@Contexts("P")*/
public final class IndexedOwners {
    /*@Owner("P:[_]")*/ private final Cell[] cells = new /*@Owner("P:[_]")*/ Cell[12];

    /*@Effects("writes P:[?]")*/
    long rebuild(int n) {
        long sum = 0;
        for (int k = 0; k < n; k++) sum += k * k;
        for (int i = 0; i < n; i++) {
            /*@Owner("P:[i]")*/ Cell cell = new /*@Owner("P:[i]")*/ Cell();
            cells[i] = cell;
        }
        return sum;
    }

    /*@Effects("writes P:[?]")*/
    void charge(int rounds) {
        for (int i = 0; i < cells.length; i++) {
            /*@Owner("P:[i]")*/ Cell cell = cells[i];
            cell.pump(rounds + i);
        }
    }

    public static void main(String[] args) {
        IndexedOwners battery = new IndexedOwners();
        System.out.println(battery.rebuild(12));
        battery.charge(50);
        for (Cell cell : battery.cells) System.out.println(cell.charge);
    }
}
