// An array whose elements have owners of their own cannot forget that by a detour through Object.
package indexedarrayasobject;

/*@Contexts("P")*/
final class Cell {
    /*@In("P")*/ int value;
}

/*@Contexts("P")*/
public final class IndexedArrayAsObject {
    /*@Owner("P:[_]")*/ final Cell[] cells = new /*@Owner("P:[_]")*/ Cell[4];

    void share() {
        Object hidden = cells;
        Cell[] again = (Cell[]) hidden;
        again[0] = again[1]; // error
    }
}
