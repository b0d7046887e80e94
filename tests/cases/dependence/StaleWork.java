// Each of these work arrays carries a value from one iteration to the next, or can be told from a copy.
package stalework;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Random;

public class StaleWork {
    private final double[] buffer = new double[8];
    private Object kept;

    static void filledOnlySometimes(double[] in, double[] out) {
        double[] work = new double[2];
        for (int i = 0; i < in.length; i++) {
            if (in[i] > 0) {
                work[0] = in[i];
            }
            out[i] = work[0];
        }
    }

    static void readPastTheFill(double[] in, int filled, int read, double[] out) {
        double[] work = new double[8];
        for (int i = 0; i < in.length; i++) {
            for (int k = 0; k < filled; k++) {
                work[k] = in[i] + k;
            }
            for (int k = 0; k < read; k++) {
                out[i] += work[k];
            }
            work[7] = in[i];
        }
    }

    static void fillCutShort(double[] in, double[] out) {
        double[] work = new double[4];
        for (int i = 0; i < in.length; i++) {
            for (int k = 0; k < 4; k++) {
                if (in[i] < -0.5 && k == 2) {
                    break;
                }
                work[k] = in[i] * k;
            }
            out[i] = work[3];
        }
    }

    static void fillThatThrows(double[] in, int[] divisors, double[] out) {
        double[] work = new double[1];
        for (int i = 0; i < in.length; i++) {
            try {
                work[0] = in[i] + 7 / divisors[i];
            } catch (ArithmeticException e) {
                out[i] = 1;
            }
            out[i] += work[0];
        }
    }

    void compared(double[] in, Object[] others, boolean[] out) {
        for (int i = 0; i < in.length; i++) {
            buffer[0] = in[i];
            out[i] = buffer == others[i & 1] && buffer[0] > 0;
        }
    }

    void handedOut(double[] in, double[][] out) {
        for (int i = 0; i < in.length; i++) {
            buffer[0] = in[i];
            out[i] = buffer;
            kept = buffer;
        }
    }

    static void orderOfASet(int[] sizes, int[] out) {
        HashSet<Integer> seen = new HashSet<>();
        for (int i = 0; i < sizes.length; i++) {
            seen.clear();
            for (int k = 0; k < sizes[i]; k++) {
                seen.add(100 - 17 * k);
            }
            for (int value : seen) {
                out[i] = out[i] * 31 + value;
            }
        }
    }

    static double[] numbers(int count) {
        return new Random(count).doubles(count, -1, 1).toArray();
    }

    static void show(Object... values) {
        System.out.println(Arrays.deepHashCode(values));
    }

    public static void main(String[] args) {
        double[] out = new double[200];
        filledOnlySometimes(numbers(200), out);
        readPastTheFill(numbers(199), 4, 4, out);
        readPastTheFill(numbers(198), 4, 8, out);
        show(out, 1);
        fillCutShort(numbers(197), out);
        show(out, 2);
        fillThatThrows(numbers(196), new Random(1).ints(200, 0, 2).toArray(), out);
        show(out, 3);
        StaleWork work = new StaleWork();
        boolean[] same = new boolean[200];
        work.compared(numbers(200), new Object[] {work.buffer, out}, same);
        double[][] rows = new double[200][];
        work.handedOut(numbers(200), rows);
        show(same, rows, work.kept == work.buffer);
        int[] sizes = new int[200];
        Arrays.fill(sizes, 5);
        sizes[3] = 200;
        int[] orders = new int[200];
        orderOfASet(sizes, orders);
        show(orders, 4);
    }
}
