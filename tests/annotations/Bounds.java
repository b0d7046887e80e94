// What counts against a bound, who inherits one, and what `total` adds.
package bounds;

import java.util.ArrayList;
import java.util.List;

/*@Region("public Level")*/
class Bounds {
    static int ticks;
    static final int[] TABLE = {1, 2};
    /*@In("Level")*/ int level;
    /*@In("Level")*/ private int[] history = new int[4];
    volatile int flag;
    Bounds other;

    static class Lazy { static int value = ticks++; static int zero() { return 0; } }
    interface Step { /*@Effects("writes target.Level")*/ void apply(Bounds target); }
    interface Pure { /*@Effects("none; total")*/ int of(int x); }

    void overridable() { }
    /*@Effects("writes Level")*/ final void generous() { }
    /*@Effects("reads Level")*/ native int measure();
    static void raise(Bounds it) { it.level++; }
    static void tick(Bounds it) { ticks++; }

    /*@Effects("none")*/ int throwing(int x) { if (x < 0) throw new IllegalStateException("at " + x); return Lazy.zero(); }
    /*@Effects("none")*/ String building(int n) { return new StringBuilder().append(n).append(Math.abs(n)).toString(); }
    /*@Effects("none")*/ int listing() { List<String> list = new ArrayList<>(); list.add("a"); return list.size(); }
    /*@Effects("none")*/ int exactly() { Bounds made = new Bounds(); made.overridable(); made.generous(); return made.level++; }
    /*@Effects("none")*/ int matrix() { int[][] rows = new int[2][2]; generousStatic(); return rows[1][1]++; }
    /*@Effects("none")*/ static void generousStatic() { }
    /*@Effects("none")*/ Runnable deferring() { return () -> ticks++; }
    /*@Effects("writes Level")*/ synchronized void inferred() { history[0] = measure(); }
    /*@Effects("writes this.level, level.level")*/ void named(Bounds level) { this.level = level.level++; }

    /*@Effects("reads Level")*/
    void everyLine() {
        level++; // error: effect-beyond-bound
        int seen = level;
        level = seen; // error: effect-beyond-bound
        overridable(); // error: effect-beyond-bound
        System.out.println(); // error: effect-beyond-bound
        generous(); // error: effect-beyond-bound
        seen = flag; // error: effect-beyond-bound
        seen = TABLE[0]; // error: effect-beyond-bound
        String text = "" + this; // error: effect-beyond-bound
    }

    /*@Effects("writes Instance")*/ void link(Bounds to) { other = to; }
    /*@Effects("none")*/ static void older(Bounds old) { Bounds made = new Bounds(); made.link(old); made.other.level++; } // error: effect-beyond-bound
    /*@Effects("none")*/ static Bounds linked(Bounds old) { Bounds made = new Bounds(); made.link(old); return made; }
    /*@Effects("none")*/ static void olderStill(Bounds old) { linked(old).other.level++; } // error: effect-beyond-bound

    Step byReference() { return Bounds::raise; }
    Step byReceiver() { return Bounds::generous; }
    Step wrongReference() { return Bounds::tick; } // error: effect-beyond-bound
    Step wrongObject() { return target -> level++; } // error: effect-beyond-bound
    Step captured(Bounds it) { return target -> it.level++; } // error: effect-beyond-bound

    /*@Effects("writes Level; total")*/ void total(int by) { for (int i = 0; i < 4; i++) level += by; }
    /*@Effects("writes Level; total")*/ void callsTotal() { total(1); }
    /*@Effects("writes Level; total")*/ void divides(int by) { level /= by; } // error: not-total
    /*@Effects("writes Level; total")*/ void loops() { while (level != 1) level *= 3; } // error: not-total
    /*@Effects("writes Level; total")*/ synchronized void locks() { level++; } // error: not-total
    /*@Effects("writes Level; total")*/ void callsPartial() { inferred(); } // error: not-total
    Pure halving() { return x -> x / 2; }
    Pure inverting() { return x -> 1 / x; } // error: not-total
}

class Sub extends Bounds {
    /*@Effects("writes Level")*/ @Override void total(int by) { } // error: override-widens-bound
    @Override void callsTotal() { throw new Error(); } // error: not-total
    /*@Effects("writes any(Bounds).Level")*/ @Override void inferred() { } // error: override-widens-bound
    /*@Effects("writes renamed.level")*/ @Override void named(Bounds renamed) { }
}

interface Quiet { /*@Effects("none")*/ void run(); }
class Loud { int runs; public void run() { runs++; } }
class Inherits extends Loud implements Quiet { } // error: effect-beyond-bound

class Initialised {
    int id = Bounds.ticks++; // error: effect-beyond-bound

    /*@Effects("none")*/ Initialised() { }
}

/*@Region("static Shared in Own")*/ /*@Region("Own")*/ class StaticInInstance { } // error: region-kind
/*@Region("Own")*/ class StaticField { /*@In("Own")*/ static int count; } // error: region-kind
/*@Region("Self in Self")*/ class Loop { } // error: region-cycle
/*@Region("Same")*/ /*@Region("Same")*/ class Repeated { } // error: duplicate-name
/*@Region("Instance")*/ class Reserved { } // error: malformed-annotation

class Declarations {
    int size;

    /*@Effects*/ void bare() { } // error: malformed-annotation
    /*@Effects("")*/ void empty() { } // error: malformed-annotation
    /*@Effects("total; reads size")*/ void early() { } // error: malformed-annotation
    /*@Effects("none; reads size")*/ void mixed() { } // error: malformed-annotation
    /*@Effects("reads size")*/ static void noReceiver() { } // error: unknown-name
    /*@Effects("reads n.Element")*/ void noArray(int n) { } // error: unknown-name
    /*@Effects("reads Declarations.size")*/ void notStatic() { } // error: unknown-name
    /*@Effects("none")*/ /*@Effects("none")*/ void twice() { } // error: misplaced-annotation
    /*@Effects("none")*/ int field; // error: misplaced-annotation
    /*@Effects("none")*/ void unspoilt() { empty(); }
}
