// The original draws warnings, which must not come again for its copy.
// expect: fork round
// expect: fork fill
// expect: fork halve
package copiedwarnings;

import java.util.ArrayList;

public class CopiedWarnings {
    static void round(double[] levels, int[] steps) {
        for (int i = 0; i < steps.length; i++) {
            steps[i] = (int) Math.round((float) levels[i]);
        }
    }

    static void fill(Object[] shelves) {
        for (int i = 0; i < shelves.length; i++) {
            shelves[i] = new ArrayList();
        }
    }

    @SuppressWarnings(value = { // Kept from an older version.
        "unchecked",
    })
    static void halve(int[] steps) {
        for (int i = 0; i < steps.length; i++) {
            steps[i] = (int) steps[i] / 2;
        }
    }

    public static void main(String[] args) {
        int[] steps = new int[4];
        round(new double[] {0.4, 1.6, 2.5, 3.1}, steps);
        Object[] shelves = new Object[3];
        fill(shelves);
        halve(steps);
        System.out.println(steps[1] + " " + shelves[2]);
    }
}
