// The typing results of Clarke and Drossopoulou, "Ownership, Encapsulation and the Disjointness of Type and Effect",
// on other programs, and the parts of Java that their language leaves out.
package ownership;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/*@Contexts("owner")*/
class Bead { int size; }

/*@Contexts("owner, beads")*/
class Knot {
    /*@Owner("owner, beads")*/ Knot next;
    /*@Owner("beads")*/ Bead bead;

    /*@Effects("writes this")*/
    Knot(/*@Owner("owner, beads")*/ Knot next, /*@Owner("beads")*/ Bead bead) { this.next = next; this.bead = bead; }
}

/*@Contexts("o, b")*/
class Finger {
    /*@Owner("o, b")*/ Knot at;
    /*@Owner("b, o")*/ Knot upsideDown; // error: owner-not-inside

    /*@Effects("reads o.1; writes this")*/ void slide() { at = at.next; }
    /*@Effects("reads o.1")*/ /*@Owner("b")*/ Bead bead() { return at.bead; }
}

/*@Contexts("owner, beads")*/
class Necklace {
    /*@Owner("this, beads")*/ Knot clasp;

    /*@Effects("writes under(this)")*/
    void thread(/*@Owner("beads")*/ Bead bead) { clasp = new /*@Owner("this, beads")*/ Knot(clasp, bead); }

    /*@Effects("reads this; writes this.1")*/ /*@Owner("this, beads")*/
    Finger finger() {
        Finger finger = new /*@Owner("this, beads")*/ Finger();
        finger.at = clasp;
        return finger;
    }

    /*@Effects("writes under(owner)")*/ /*@Owner("beads")*/ Bead pick() { return clasp.bead; }

    // A friendly method sees two representations, and cannot mix them up.
    boolean matches(/*@Owner("owner, beads")*/ Necklace other) {
        /*@Owner("this, beads")*/ Knot mine = clasp;
        /*@Owner("other, beads")*/ Knot theirs = other.clasp;
        mine = theirs; // error: representation-escapes
        return mine.bead == theirs.bead;
    }
}

/*@Contexts("o, first, second")*/
class DoubleNecklace extends /*@Owner("o, first")*/ Necklace {
    /*@Owner("this, second")*/ Necklace inner;

    /*@Effects("writes under(this)")*/ void threadInner(/*@Owner("second")*/ Bead bead) { inner.thread(bead); }
    /*@Effects("writes under(this)")*/ /*@Owner("first")*/ Bead pick() { return null; }
}

/*@Contexts("o, first, second")*/
class WrongResult extends /*@Owner("o, first")*/ Necklace {
    /*@Owner("second")*/ Bead pick() { return null; } // error: owner-mismatch
}

/*@Contexts("o, first, second")*/
class WrongEffect extends /*@Owner("o, first")*/ Necklace {
    /*@Effects("writes under(second)")*/ /*@Owner("first")*/ Bead pick() { return null; } // error: override-widens-bound
    void thread(Bead bead) { } // error: owner-mismatch
}

/*@Contexts("o, b")*/ class Unowned extends Necklace { } // error: owner-mismatch
class WorldNecklace extends Necklace { void add() { thread(new Bead()); } }
class Plain { }
/*@Contexts("owner")*/ class OwnedPlain extends Plain { } // error: owner-mismatch
/*@Contexts("owner, owner")*/ class Twice { } // error: duplicate-name

class Jeweller {
    /*@Owner("this, world")*/ Necklace stock = new /*@Owner("this, world")*/ Necklace();
    /*@Owner("this")*/ Bead sample;
    /*@Owner("this")*/ Bead[] tray = new /*@Owner("this")*/ Bead[4];
    /*@Owner("this")*/ int[] sizes = new /*@Owner("this")*/ int[4];
    /*@Owner("this")*/ Object anything;
    /*@Owner("this")*/ String label; // error: owner-count
    static /*@Owner("this")*/ Bead mascot; // error: unknown-name

    /*@Effects("reads this; writes under(this.1)")*/ void restock() { stock.thread(new Bead()); }
    /*@Effects("writes this, this.1")*/ void tooShallow() { stock.thread(null); } // error: effect-beyond-bound
    /*@Effects("writes under(this)")*/ void polish(int i) { tray[i].size = sizes[i]++; tray[0] = sample; }

    /*@Effects("none")*/
    static int ownWork() {
        Necklace made = new Necklace();
        made.thread(new Bead());
        Finger finger = made.finger();
        finger.slide();
        return 0;
    }

    // A representation may be made outside its owner, by naming the variable that holds the owner.
    static void deliver() {
        Jeweller shop = new Jeweller();
        /*@Owner("shop")*/ Bead bead = new /*@Owner("shop")*/ Bead();
        shop.sample = bead;
    }

    void arrays() {
        tray = Arrays.copyOf(tray, 8);
        Arrays.fill(sizes, 0);
        System.arraycopy(tray.clone(), 0, tray, 1, 2);
        for (Bead bead : tray) sample = bead;
        anything = sample;
        sample = (Bead) anything;
        if (anything instanceof Bead bead) sample = bead;
        sample = tray[0] == null ? sample : tray[0];
    }

    void escapes(List<Bead> list, Jeweller other, Bead[] loose, boolean flag) {
        list.add(sample); // error: representation-escapes
        Object forgotten = sample;
        System.out.println(forgotten); // error: representation-escapes
        loose[0] = tray[0]; // error: representation-escapes
        Bead[] packed = {sample}; // error: representation-escapes
        List<Bead> all = Arrays.asList(tray); // error: representation-escapes
        System.arraycopy(tray, 0, loose, 0, 1); // error: representation-escapes
        Supplier<Bead> supplier = () -> sample; // error: representation-escapes
        Supplier<Bead> reference = this::sample; // error: representation-escapes
        Knot knot = stock.clasp; // error: representation-escapes
        other.sample = sample; // error: representation-escapes
        sample = list.get(0); // error: owner-mismatch
        sample = (Bead) (Object) loose[0]; // error: owner-mismatch
        sample = flag ? null : new Bead(); // error: owner-mismatch
        Bead theirs = other.sample();
        Runnable later = () -> theirs.size++; // error: representation-escapes
    }

    void reassigned(Jeweller other) {
        other = this;
        /*@Owner("other")*/ Bead bead = null; // error: unknown-name
    }

    /*@Owner("this")*/ Bead sample() { return sample; }

    @Override protected Object clone() throws CloneNotSupportedException {
        return super.clone(); // error: representation-escapes
    }
}

// A lambda takes its owners, and those of its parameters, from where it goes.
/*@Contexts("owner, beads")*/
interface Polisher { /*@Effects("writes bead")*/ void polish(/*@Owner("beads")*/ Bead bead); }

class Workshop {
    /*@Owner("this")*/ Bead own;
    Bead loose;

    void apply(/*@Owner("this, this")*/ Polisher polisher) { polisher.polish(own); }
    void inside() { apply(bead -> bead.size++); }
    void beyond() { apply(bead -> own.size++); } // error: effect-beyond-bound
    void leaking() { apply(bead -> { Bead[] kept = {bead}; }); } // error: representation-escapes
    void anonymous() {
        apply(new /*@Owner("this, this")*/ Polisher() {
            public void polish(Bead bead) { } // error: owner-mismatch
        });
    }
}
