// Branches of a loop that see each other through a board, a bound or a reused array.
package branchessharestate;

import java.util.Arrays;

public class BranchesShareState {
    static int shared(int[] marks, int depth) {
        if (depth == 0) return ++marks[0];
        int total = 0;
        for (int i = 0; i < 3; i++) total += i * shared(marks, depth - 1);
        return total;
    }

    static int pruned(int position, int depth, int bound) {
        if (depth == 0) return position % 17;
        int best = -99;
        for (int move = 1; move <= 3; move++) best = Math.max(best, -pruned(position * 3 + move + best, depth - 1, -best));
        return Math.min(best, bound);
    }

    static int changedAfterwards(int[] state, int depth) {
        if (depth == 0) return state[0];
        int total = 0;
        for (int i = 0; i < 3; i++) {
            int[] next = {state[0] + i};
            total += changedAfterwards(next, depth - 1);
            next[0] = -1;
        }
        return total;
    }

    static int carried(int[] state, int depth) {
        if (depth == 0) return state[0];
        int total = 0;
        for (int[] next = {state[0]}; next[0] < state[0] + 3; next[0]++) total += carried(next, depth - 1);
        return total;
    }

    static int doubled(int depth) {
        if (depth == 0) return 1;
        int total = 0;
        for (int i = 0; i < 3; i++) {
            total *= 2;
            total += doubled(depth - 1);
        }
        return total;
    }

    static int caught(int depth) {
        if (depth == 0) throw new IllegalStateException();
        try {
            return caught(depth - 1) + caught(depth - 1);
        } catch (IllegalStateException e) {
            return depth;
        }
    }

    public static void main(String[] args) {
        int[] marks = {0};
        System.out.println(shared(marks, 4) + Arrays.toString(marks) + " " + pruned(1, 4, 50));
        System.out.println(changedAfterwards(new int[] {2}, 4) + " " + carried(new int[] {2}, 4));
        System.out.println(doubled(4) + " " + caught(5));
    }
}
