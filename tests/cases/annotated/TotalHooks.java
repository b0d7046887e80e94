// Total bounds on disjoint regions hold for every subclass, so the loops fuse whatever the receiver's class.
// expect: fuse-loops run
// expect: fuse-loops pair
// expect: fuse-loops shapes
// expect-not: fuse-loops clash
// expect-not: fuse-loops watched
// expect-not: fuse-loops buffered
package totalhooks;

/*@Region("public Left")*/
/*@Region("public Right")*/
/*@Region("public Tip in Right")*/
public abstract class TotalHooks {
    /*@In("Left")*/ protected long left;
    /*@In("Tip")*/ protected long right;
    /*@In("Left")*/ /*@Unshared*/ final Cell cell = new Cell();

    static final class Cell { long value; }

    /*@Effects("writes Left; total")*/ public abstract void stepLeft(int i);
    /*@Effects("writes Right; total")*/ public abstract void stepRight(int i);
    /*@Effects("writes Tip; total")*/ public abstract void stepTip(int i);

    static void run(TotalHooks hooks, int n) {
        for (int i = 0; i < n; i++) hooks.stepLeft(i);
        for (int i = 0; i < n; i++) hooks.stepRight(i);
    }

    static void pair(TotalHooks a, TotalHooks b, int n) {
        for (int i = 0; i < n; i++) a.stepLeft(i);
        for (int i = 0; i < n; i++) b.stepLeft(-i);
    }

    static void clash(TotalHooks hooks, int n) {
        for (int i = 0; i < n; i++) hooks.stepRight(i);
        for (int i = 0; i < n; i++) hooks.stepTip(i);
    }

    static long watched(TotalHooks hooks, int n) {
        long sum = 0;
        for (int i = 0; i < n; i++) hooks.stepRight(i);
        for (int i = 0; i < n; i++) sum += hooks.right;
        return sum;
    }

    static long buffered(TotalHooks hooks, int n) {
        long sum = 0;
        Cell lent = hooks.cell;
        for (int i = 0; i < n; i++) hooks.stepLeft(i);
        for (int i = 0; i < n; i++) sum += lent.value;
        return sum;
    }

    public static void main(String[] args) {
        TotalHooks a = new Mixer(), b = new Mixer();
        run(a, 9);
        pair(a, b, 7);
        pair(a, a, 5);
        clash(a, 4);
        System.out.println(watched(a, 6) + " " + buffered(b, 3) + " " + a.left + " " + a.right + " " + b.left);
        new Owner().shapes(8);
    }
}

class Mixer extends TotalHooks {
    public void stepLeft(int i) {
        left = left * 3 + i;
        if (cell != null) cell.value += left;
    }

    public void stepRight(int i) { right = right * 5 - i; }
    public void stepTip(int i) { right ^= i * 77; }
}

/*@Contexts("owner, data")*/
interface Pile {
    /*@Effects("writes under(this); total")*/ void add(int value);
    /*@Effects("reads under(this)")*/ long sum();
}

/*@Contexts("owner, data")*/
final class Heap implements /*@Owner("owner, data")*/ Pile {
    private long sum;

    public void add(int value) { sum = sum * 7 + value; }
    public long sum() { return sum; }
}

final class Owner {
    /*@Owner("this, this")*/ private final Pile own = new /*@Owner("this, this")*/ Heap();
    /*@Owner("this, world")*/ private final Pile lent = new /*@Owner("this, world")*/ Heap();

    void shapes(int n) {
        for (int i = 0; i < n; i++) own.add(i);
        for (int i = 0; i < n; i++) lent.add(-i);
        System.out.println(own.sum() + " " + lent.sum());
    }
}
