// The results of Vakilian et al., "Inferring Method Effect Summaries for Nested Heap Regions", on other programs.
package nestedregions;

/*@Region("static Pitch")*/
/*@Region("static Gain")*/
final class Voice {
    /*@In("Pitch")*/ double pitch;
    /*@In("Gain")*/ double gain;

    void tune(double to) { pitch = to; } // effects: writes pitch
    /*@Effects("writes Pitch, Gain")*/ void reset() { tune(0); gain = 1; }
    /*@Effects("writes Pitch")*/ void mute(Voice other) { other.pitch = 0; other.gain = 0; } // error: effect-beyond-bound
}

/*@Contexts("P")*/
/*@Region("static L")*/
/*@Region("static R")*/
class River {
    /*@In("P")*/ double flow;
    /*@In("P:L")*/ /*@Owner("P:L")*/ private River west;
    /*@In("P:R")*/ /*@Owner("P:R")*/ private River east;

    final void set(double to) { flow = to; } // effects: writes P
    final void setSources(double to) { west.set(to); east.set(to); } // effects: writes P:L, P:R

    final void flood(double to) { // effects: writes P, P:L:*, P:R:*
        flow = to;
        if (west != null) west.flood(to);
        if (east != null) east.flood(to);
    }

    void drain() { // effects: writes P, P:L:*, P:R:*
        flow = 0;
        if (west != null) west.drain();
        if (east != null) east.drain();
    }

    final void floodWest() { west.flood(1); } // effects: writes P:L:*
    final void upstream() { for (/*@Owner("P")*/ River r = this; r != null; r = null) r.flow = 0; } // effects: writes P

    /*@Effects("writes P:*")*/ void coarse() { flood(0); }
    /*@Effects("writes P, P:L:*")*/ void half() { flood(0); } // error: effect-beyond-bound
    /*@Effects("writes P, P:L, P:R")*/ void shallow() { flood(0); } // error: effect-beyond-bound
}

/*@Contexts("P")*/
final class Cell {
    /*@In("P")*/ int charge;

    void charge() { charge++; }
}

/*@Contexts("P")*/
final class Battery {
    /*@Owner("P:[_]")*/ final Cell[] cells = new /*@Owner("P:[_]")*/ Cell[8];

    void build() { // effects: writes P:[?]
        for (int i = 0; i < cells.length; i++) cells[i] = new /*@Owner("P:[i]")*/ Cell();
    }

    void charge(int i) { cells[i].charge(); } // effects: writes P:[i]
    void chargeAll() { for (Cell cell : cells) cell.charge(); } // effects: writes P:[?]
    void chargeFirst() { charge(0); } // effects: writes P:[0]

    /*@Effects("writes P:[i]")*/ void next(int i) { cells[i + 1].charge(); } // error: effect-beyond-bound
    /*@Effects("writes P:[i]")*/ void moved(int i) { i++; cells[i].charge(); } // error: effect-beyond-bound
    void swap(int i, int j) { cells[i] = cells[j]; } // error: owner-mismatch
    void stale(int i) { Cell cell = cells[i]; i++; cells[i] = cell; } // error: owner-mismatch
    void inStep(int i) { cells[i++] = cells[i]; } // error: owner-mismatch
    void some(/*@Owner("P:[?]")*/ Cell cell, int i) { some(cells[i], 0); }
    void back(/*@Owner("P:[?]")*/ Cell cell) { cells[0] = cell; } // error: owner-mismatch
    void later(/*@Owner("P:[i]")*/ Cell cell, int i) { } // error: unknown-name
    void wide(long i, /*@Owner("P:[i]")*/ Cell cell) { } // error: unknown-name
    /*@Owner("P:[_]")*/ Cell single; // error: malformed-annotation
}

// Each link owns the next, so recursion gives an `under` shape.
/*@Contexts("owner")*/
final class Wagon {
    int load;
    /*@Owner("this")*/ Wagon behind;

    void empty() { // effects: reads behind; writes load, under(this.1)
        load = 0;
        if (behind != null) behind.empty();
    }
}

// A variable roots a path, and lies inside its own owner.
/*@Contexts("P")*/
/*@Region("static Low")*/
final class Split {
    /*@In("P")*/ int pivot;

    /*@Effects("writes P:*")*/
    void sort(/*@Owner("P")*/ Split part, /*@Owner("part:Low")*/ Split low) { pivot++; low.pivot++; }
}
