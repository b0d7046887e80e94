// Further ordinary forms of recursion.
// expect: fork place
// expect: fork total
// expect: fork simpson
// expect: fork count
// expect: fork largest
// expect: fork scale
// expect: fork subsets
// expect: fork leaves
package morerecursion;

import java.util.Arrays;

public class MoreRecursion {
    record Tree<T>(Tree<T> left, T item, Tree<T> right) {
    }

    static final class Limb {
        private final Limb left;
        private final Limb right;
        private double size = 1;

        Limb(int depth) {
            left = depth > 0 ? new Limb(depth - 1) : null;
            right = depth > 1 ? new Limb(depth - 2) : null;
        }

        void scale(double by) {
            size *= by;
            if (left != null) left.scale(by + 1);
            if (right != null) right.scale(by - 1);
        }

        double leaves() {
            double l = left == null ? 0 : left.leaves();
            double r = right == null ? 0 : right.leaves();
            return l + r + size;
        }
    }

    static boolean safe(int[] queens, int column) {
        int row = queens.length;
        for (int r = 0; r < row; r++) {
            if (queens[r] == column || Math.abs(queens[r] - column) == row - r) return false;
        }
        return true;
    }

    static long place(int[] queens, int n) {
        if (queens.length == n) return 1;
        long found = 0;
        for (int column = 0; column < n; column++) {
            if (!safe(queens, column)) continue;
            int[] next = Arrays.copyOf(queens, queens.length + 1);
            next[queens.length] = column;
            found = found + place(next, n);
        }
        return found;
    }

    static double total(double[] a, int lo, int hi) {
        if (hi - lo <= 8) {
            double sum = 0;
            for (int i = lo; i <= hi; i++) sum += a[i];
            return sum;
        }
        int mid = (lo + hi) / 2;
        return total(a, lo, mid) + total(a, mid + 1, hi);
    }

    static double f(double x) {
        return Math.exp(-x) * Math.sin(9 * x);
    }

    static double simpson(double a, double b, double eps, double whole) {
        double m = (a + b) / 2;
        double left = (m - a) / 6 * (f(a) + 4 * f((a + m) / 2) + f(m));
        double right = (b - m) / 6 * (f(m) + 4 * f((m + b) / 2) + f(b));
        if (Math.abs(left + right - whole) <= 15 * eps) return left + right;
        return simpson(a, m, eps / 2, left) + simpson(m, b, eps / 2, right);
    }

    static <T> int count(Tree<T> tree) {
        return tree == null ? 0 : count(tree.left()) + 1 + count(tree.right());
    }

    static int largest(int[] a, int lo, int hi) {
        if (lo == hi) return a[lo];
        int mid = (lo + hi) >>> 1;
        int left = largest(a, lo, mid), right = largest(a, mid + 1, hi);
        return left > right ? left : right;
    }

    static int subsets(int[] weights, int at, int room) {
        if (at == weights.length) return 0;
        int without = subsets(weights, at + 1, room);
        int with = 0;
        if (weights[at] <= room) {
            with = weights[at] + subsets(weights, at + 1, room - weights[at]);
        }
        return Math.max(with, without);
    }

    public static void main(String[] args) {
        System.out.println(place(new int[0], 6));
        double[] values = new java.util.Random(1).doubles(100).toArray();
        System.out.println(total(values, 0, 99));
        System.out.println(simpson(0, 3, 1e-7, 0));
        Tree<String> leaf = new Tree<>(null, "x", null);
        System.out.println(count(new Tree<>(leaf, "y", new Tree<>(leaf, "z", leaf))));
        System.out.println(largest(new int[] {3, 9, 2, 7, 4}, 0, 4));
        System.out.println(subsets(new int[] {3, 9, 2, 7, 4, 11, 5}, 0, 19));
        Limb limb = new Limb(6);
        limb.scale(2);
        System.out.println(limb.leaves());
    }
}
