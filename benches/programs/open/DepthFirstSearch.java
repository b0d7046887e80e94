package open;

import java.util.Arrays;
import java.util.function.Supplier;

/** A search framework that counts the solutions of a puzzle from its client, here queens. */
public class DepthFirstSearch implements Supplier<Object> {
    public interface Puzzle {
        int size();

        boolean allows(int[] chosen, int choice);
    }

    record Queens(int size) implements Puzzle {
        @Override
        public boolean allows(int[] chosen, int choice) {
            for (int row = 0; row < chosen.length; row++) {
                if (chosen[row] == choice || Math.abs(chosen[row] - choice) == chosen.length - row) {
                    return false;
                }
            }
            return true;
        }
    }

    final Puzzle queens = new Queens(10);

    public static long solutions(Puzzle puzzle, int[] chosen) {
        int size = puzzle.size();
        if (chosen.length == size) {
            return 1;
        }
        long found = 0;
        for (int choice = 0; choice < size; choice++) {
            if (puzzle.allows(chosen, choice)) {
                int[] longer = Arrays.copyOf(chosen, chosen.length + 1);
                longer[chosen.length] = choice;
                found += solutions(puzzle, longer);
            }
        }
        return found;
    }

    @Override
    public Object get() {
        return solutions(queens, new int[0]);
    }
}
