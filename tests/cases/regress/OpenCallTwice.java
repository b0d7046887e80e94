// An argument of a unit is an open call, whose override counts its calls.
package opencalltwice;

import java.util.*;

public class OpenCallTwice {
    static class Cell {
        int value = 2;
        int weight(int by) { return value * by; }
    }

    static int mix(int of) { int all = of; for (int at = 0; at < 40; at++) all = all * 31 + (all >>> 7) + at; return all & 1023; }

    static void run(Cell[] cells) {
        for (Cell each : cells) {
            System.out.printf("%d %d%n", (each.weight(2) % 4 == 1 ? mix(each.weight(2)) : each.weight(2)), mix(each.weight(2)));
        }
    }

    public static void main(String[] args) {
        Cell[] cells = new Cell[12];
        Arrays.setAll(cells, i -> i != 5 ? new Cell() : new Cell() {
            @Override int weight(int by) { System.out.print(by + " "); return value++; }
        });
        run(cells);
    }
}
