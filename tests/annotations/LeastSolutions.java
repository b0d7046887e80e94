// The results of Bierman and Parkinson, "Effects and effect inference for a core Java calculus", on other programs.
package leastsolutions;

class Tally {
    int marks;
    int spare;

    int marks() { return marks; } // effects: reads marks
    void idle() { } // effects: none
    void both() { marks++; spare = marks; } // effects: writes marks, spare

    // The least solution for methods that call each other holds nothing but what one of them does.
    void ping(int n) { if (n > 0) pong(n - 1); else marks = 0; } // effects: reads spare; writes marks
    void pong(int n) { if (n > spare) ping(n - 1); } // effects: reads spare; writes marks
    void spin() { spin(); } // effects: none

    // A method's bound must hold its overrides' effects, raised to a region that it can name.
    void mark() { marks++; } // effects: writes Instance
    void markTwice() { mark(); mark(); } // effects: writes Instance
    void peek() { } // effects: reads spare

    static void pour(Tally from, Tally to) { to.marks = from.marks; } // effects: reads from.marks; writes to.marks
    void shadowed(int marks, Tally spare) { this.marks = spare.spare; } // effects: reads spare.spare; writes marks
    void print() { System.out.println(marks); } // effects: writes All
}

class LoggedTally extends Tally {
    private int calls;

    @Override void mark() { calls++; marks++; } // effects: writes calls, marks
    @Override void peek() { int seen = spare; } // effects: reads spare
}

final class Grid {
    private final int[] own = new int[9];
    int[] shared;

    void fill() { own[0] = 1; } // effects: writes Instance
    void leak() { shared[0] = 1; } // effects: reads shared; writes any(int[]).Element
    void both(int[] given) { given[0] = 1; shared[0] = 1; } // effects: reads shared; writes any(int[]).Element
    static int[] make() { int[] made = new int[1]; made[0] = 1; return made; } // effects: none
}
