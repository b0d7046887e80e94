// Scalars keep the value of the last iteration that assigned them, and later code reads it.
package lastvaluescalars;

import java.util.Arrays;
import java.util.Random;

public class LastValueScalars {
    static double lastRoot(int[] a, double[] out) {
        double root = -1;
        /*@Keep("generated")*/
        fork: {
            if (a != null
                    && a.length > 0
                    && out != null
                    && out.length >= a.length) {
                final plait.runtime.Loop loop = new plait.runtime.Loop(a.length);
                loop.relaxed();
                if (loop.run(part -> {
                    double rootOwn = 0;
                    boolean rootIsSet = false;
                    for (int i = part.from(), end = part.to(); i < end; i++) {
                        {
                            rootOwn = Math.sqrt(a[i]);
                            rootIsSet = true;
                        }
                        out[i] = rootOwn * 2;
                    }
                    if (rootIsSet) {
                        part.last(0, rootOwn);
                    }
                })) {
                    if (loop.hasLast(0)) {
                        root = loop.lastFloating(0);
                    }
                    break fork;
                }
            }
            for (int i = 0; i < a.length; i++) {
                root = Math.sqrt(a[i]);
                out[i] = root * 2;
            }
        }
        return root;
    }

    static int lastMultiple(int[] a, int divisor) {
        int found = -1;
        /*@Keep("generated")*/
        fork: {
            if (a != null && a.length > 0 && divisor != 0) {
                final plait.runtime.Loop loop = new plait.runtime.Loop(a.length);
                loop.relaxed();
                if (loop.run(part -> {
                    int foundOwn = 0;
                    boolean foundIsSet = false;
                    for (int i = part.from(), end = part.to(); i < end; i++) {
                        if (a[i] % divisor == 0) {
                            {
                                foundOwn = a[i];
                                foundIsSet = true;
                            }
                        }
                    }
                    if (foundIsSet) {
                        part.last(0, foundOwn);
                    }
                })) {
                    if (loop.hasLast(0)) {
                        found = (int) loop.lastInteger(0);
                    }
                    break fork;
                }
            }
            for (int i = 0; i < a.length; i++) {
                if (a[i] % divisor == 0) {
                    found = a[i];
                }
            }
        }
        return found;
    }

    static void holdLarge(int[] a, double[] out) {
        int held = 0;
        for (int i = 0; i < a.length; i++) {
            if (a[i] > 950) {
                held = a[i];
            }
            out[i] = held;
        }
    }

    public static void main(String[] args) {
        int[] a = new Random(5).ints(300, 1, 1000).toArray();
        double[] out = new double[300];
        System.out.println(lastRoot(a, out) + " " + Arrays.toString(out));
        System.out.println(lastRoot(new int[0], out));
        /*@Keep("generated")*/
        if (plait.runtime.Task.isEnabled()) {
            final plait.runtime.Task task = plait.runtime.Task.open(190578380, 0,
                    plait.runtime.Task.READS_ONLY | plait.runtime.Task.UNPRICED);
            try {
                plait.runtime.Task part = null;
                plait.runtime.Task part2 = null;
                if (task.splits()) {
                    part2 = task.fork(child2 -> lastMultiple(a, 5000));
                    part = task.fork(child -> lastMultiple(a, 83));
                }
                System.out.println(lastMultiple(a, 7) + " " + (task.join(part) ? (int) part.result() : lastMultiple(a, 83)) + " " + (task.join(part2) ? (int) part2.result() : lastMultiple(a, 5000)));
            } catch (Throwable thrown) {
                throw task.fail(thrown);
            } finally {
                task.close();
            }
        } else {
            System.out.println(lastMultiple(a, 7) + " " + lastMultiple(a, 83) + " " + lastMultiple(a, 5000));
        }
        holdLarge(a, out);
        System.out.println(Arrays.toString(out));
    }
}
