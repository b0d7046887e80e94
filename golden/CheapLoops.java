// flags: --pass fork

/** Loops that could be forked, but are not plausibly long enough; and a sweep in a loop of steps, which is. */
public class CheapLoops {
    private static final String DIGITS = "0123456789";

    static int digitSum() {
        int sum = 0;
        for (int i = 0; i < DIGITS.length(); i++) {
            sum += DIGITS.charAt(i) - '0';
        }
        return sum;
    }

    static void runningTotals(double[][] table, int width) {
        for (int row = 1; row < table.length; row++) {
            for (int column = 0; column < width; column++) {
                table[row][column] += table[row - 1][column];
            }
        }
    }

    static void decay(double[] levels, int steps) {
        for (int step = 0; step < steps; step++) {
            for (int i = 0; i < levels.length; i++) {
                levels[i] *= 0.5;
            }
        }
    }

    public static void main(String[] args) {
        double[][] table = {{1, 2}, {3, 4}};
        runningTotals(table, 2);
        decay(table[1], 2);
        System.out.println(digitSum() + " " + table[1][1]);
    }
}
