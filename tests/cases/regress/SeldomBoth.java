// One seldom-writing unit makes an object, a second changes it and a third unit reads it.
package seldomboth;

import java.util.*;

public class SeldomBoth {
    static double work(double x) {
        double sum = 0;
        for (int k = 1; k < 40; k++) {
            sum += Math.sin(x * k) / k;
        }
        return sum;
    }

    static final class Cell {
        double value;
    }

    static int odd;

    static Cell make(int n) {
        if (n == 1000) {
            odd++;
        }
        Cell cell = new Cell();
        cell.value = work(n);
        return cell;
    }

    static double bump(Cell cell, int n) {
        if (n % 7 == 0) {
            cell.value += 1;
        }
        return work(n);
    }

    static double score(Cell cell) {
        return work(cell.value);
    }

    static double run() {
        double total = 0;
        for (int i = 0; i < 40; i++) {
            Cell cell = make(i);
            total = total / 2;
            total += bump(cell, i);
            total = total / 2 + score(cell);
        }
        return total;
    }

    public static void main(String[] args) throws Exception {
        System.out.println(run());
    }
}
