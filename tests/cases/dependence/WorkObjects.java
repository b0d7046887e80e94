// Objects that are made before the loop only to be overwritten by each iteration.
// expect: fork inLocal
// expect: fork inField
// expect: fork withArray
// expect: fork labels
// expect: fork lists
package workobjects;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

public class WorkObjects {
    static final class Vector {
        double x;
        double y;

        Vector set(double newX, double newY) {
            x = newX;
            y = newY;
            return this;
        }

        void normalise() {
            double length = Math.sqrt(x * x + y * y);
            x /= length;
            y /= length;
        }
    }

    static final class Workspace {
        private final double[] terms;

        Workspace(int size) {
            terms = new double[size];
        }

        double series(double x) {
            for (int k = 0; k < terms.length; k++) {
                terms[k] = Math.pow(x, k);
            }
            double sum = 0;
            for (int k = terms.length - 1; k >= 0; k--) {
                sum += terms[k];
            }
            return sum;
        }
    }

    private final Vector direction = new Vector();

    static void inLocal(double[] in, double[] out) {
        Vector v = new Vector();
        for (int i = 0; i < in.length; i++) {
            v.set(in[i], 1).normalise();
            out[i] = v.x - v.y;
        }
    }

    void inField(double[] in, double[] out) {
        for (int i = 0; i < in.length; i++) {
            direction.set(2, in[i]);
            direction.normalise();
            out[i] = direction.y;
        }
    }

    static void withArray(double[] in, int size, double[] out) {
        Workspace workspace = new Workspace(size);
        for (int i = 0; i < in.length; i++) {
            out[i] = workspace.series(in[i]);
        }
    }

    static void labels(int[] ids, String[] out) {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < ids.length; i++) {
            text.setLength(0);
            text.append("id-").append(ids[i]);
            out[i] = text.toString();
        }
    }

    static void lists(int[] ids, int[] out) {
        List<Integer> digits = new ArrayList<>();
        for (int i = 0; i < ids.length; i++) {
            digits.clear();
            for (int rest = ids[i]; rest > 0; rest /= 10) {
                digits.add(rest % 10);
            }
            out[i] = digits.size();
        }
    }

    static void attempt(Runnable step) {
        try {
            step.run();
        } catch (NullPointerException e) {
            System.out.println(e.getClass().getName());
        } catch (RuntimeException e) {
            System.out.println(e.getClass().getName() + ": " + e.getMessage());
        }
    }

    static double[] numbers(int count) {
        return new Random(count).doubles(count, -1, 1).toArray();
    }

    static void show(Object... values) {
        System.out.println(Arrays.deepHashCode(values));
    }

    public static void main(String[] args) {
        double[] out = new double[150];
        inLocal(numbers(150), out);
        show(out, 1);
        WorkObjects objects = new WorkObjects();
        objects.inField(numbers(140), out);
        show(out, objects.direction.x, objects.direction.y);
        attempt(() -> objects.inField(numbers(160), out));
        show(out, objects.direction.x, objects.direction.y);
        withArray(numbers(130), 6, out);
        int[] ids = new Random(2).ints(120, 0, 1_000_000).toArray();
        String[] names = new String[120];
        labels(ids, names);
        int[] lengths = new int[120];
        lists(ids, lengths);
        show(out, names, lengths);
    }
}
