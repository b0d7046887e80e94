// The results of Greenhouse and Boyland, "An Object-Oriented Effects System", on other programs.
package regionsandunsharedfields;

/*@Region("public Course")*/
class Boat {
    /*@In("Course")*/ private int heading;
    /*@In("Course")*/ private int knots;

    /*@Effects("writes Course")*/ public void reverse() { heading += 180; knots /= 2; }
    /*@Effects("writes Instance")*/ public void stop() { knots = 0; }
    /*@Effects("writes heading")*/ public void tack() { heading += 90; } // error: hidden-target
}

// An override may use fields that its class adds to the region, but no others.
/*@Region("public Paint")*/
class Submarine extends Boat {
    /*@In("Course")*/ private int depth;
    /*@In("Paint")*/ private int colour;

    @Override public void reverse() {
        super.reverse();
        depth = 0;
        colour++; // error: effect-beyond-bound
    }

    @Override public void stop() { colour++; }
}

// A write includes the read, so an override of a setter may remember the old value.
/*@Region("public Setting")*/
class Dial {
    /*@In("Setting")*/ private int position;

    /*@Effects("writes Setting")*/ public void turn(int to) { position = to; }
    /*@Effects("reads Setting")*/ public int look() { return position; }
}

class SprungDial extends Dial {
    /*@In("Setting")*/ private int rest;

    /*@Effects("writes Setting")*/ @Override public void turn(int to) { rest = look(); super.turn(to); }
    /*@Effects("writes Setting")*/ public void release() { super.turn(rest); }
}

// A shared array must be named. An unshared one, or a chain of unshared links, hides behind the same bound.
/*@Region("public Names")*/
/*@Region("public Count")*/
abstract class Roster {
    /*@In("Count")*/ protected int count;

    /*@Effects("writes Names, Count")*/ public abstract void enrol(Object name);
}

class SharedRoster extends Roster {
    /*@In("Names")*/ Object[] names = new Object[8];

    public void enrol(Object name) { names[count++] = name; } // error: effect-beyond-bound
}

class ArrayRoster extends Roster {
    /*@In("Names")*/ /*@Unshared("Instance in Names")*/ Object[] names = new Object[8];

    public void enrol(Object name) {
        if (count == names.length) names = java.util.Arrays.copyOf(names, 2 * count);
        names[count++] = name;
    }
}

class LinkedRoster extends Roster {
    /*@In("Names")*/ /*@Unshared*/ private Card top;

    public void enrol(Object name) {
        Card card = new Card(name, null);
        if (top == null) top = card;
        else top.file(card);
        count++;
    }
}

/*@Region("Term")*/
/*@Region("Meaning")*/
class Card {
    /*@In("Term")*/ Object term;
    /*@In("Meaning")*/ Object meaning;
    /*@Unshared("Instance in Instance, Term in Term, Meaning in Meaning")*/ Card under;

    /*@Effects("none")*/ Card(Object term, Object meaning) { this.term = term; this.meaning = meaning; }

    /*@Effects("writes Instance")*/
    void file(/*@Unique*/ Card card) {
        if (under == null) under = card;
        else under.file(card);
    }

    final void forget() {
        for (Card card = this; card != null; card = card.under) card.meaning = null;
    }

    final boolean has(Object wanted) { return term == wanted || (under != null && under.has(wanted)); }
}

// The regions of all links map to separate regions of their holder.
/*@Region("public Structure")*/
/*@Region("public Terms in Structure")*/
/*@Region("public Meanings in Structure")*/
class Glossary {
    /*@In("Structure")*/ /*@Unshared("Instance in Structure, Term in Terms, Meaning in Meanings")*/ private Card top;

    /*@Effects("writes Structure")*/ public void clear() { top = null; }
    /*@Effects("reads Structure")*/ public boolean has(Object term) { return top.has(term); }
    /*@Effects("reads Structure; writes Meanings")*/ public void forget() { top.forget(); }
    /*@Effects("reads Structure; writes Terms")*/ public void blank() { top.forget(); } // error: effect-beyond-bound

    void blur() { top.forget(); } // effects: reads Structure; writes Meanings
}

/*@Region("Terms")*/
/*@Region("Meanings")*/
class Jumbled {
    /*@Unshared("Instance in Terms, Meaning in Meanings")*/ private Card top; // error: broken-mapping
}
