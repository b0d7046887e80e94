// Loops that may throw after they have written elements, list slots and fields, always or only sometimes.
// expect: fork sometimes
// expect: fork inList
// expect: fork particles
// expect: fork throughMethod
package takenback;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

public class TakenBack {
    static final class Particle {
        double speed;
        int bounces;
        int cell;

        void advance(double[] field) {
            speed += field[cell];
        }
    }

    static void sometimes(int[] divisors, int[] out) {
        for (int i = 0; i < divisors.length; i++) {
            if (i % 3 == 0) {
                out[i] = 1000 / divisors[i];
            }
        }
    }

    static void inList(ArrayList<Integer> values) {
        for (int i = 0; i < values.size(); i++) {
            values.set(i, 7000 / values.get(i) + 1);
        }
    }

    static void particles(Particle[] all, double[] field) {
        for (Particle particle : all) {
            if (field[particle.cell] > 0) {
                particle.bounces++;
                particle.speed = -particle.speed;
            }
        }
    }

    static void throughMethod(List<Particle> all, double[] field) {
        for (Particle particle : all) {
            particle.advance(field);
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
        int[] divisors = new Random(5).ints(300, 1, 50).toArray();
        int[] out = new int[300];
        sometimes(divisors, out);
        ArrayList<Integer> values = new ArrayList<>();
        Arrays.stream(divisors).forEach(values::add);
        inList(values);
        divisors[150] = 0;
        Arrays.fill(out, -1);
        attempt(() -> sometimes(divisors, out));
        values.set(120, 0);
        attempt(() -> inList(values));
        show(out, values);
        Particle[] all = new Particle[200];
        Arrays.setAll(all, i -> new Particle());
        for (int round = 0; round < 2; round++) {
            for (int i = 0; i < all.length; i++) {
                all[i].cell = i == 90 ? 60 * round : i % 50;
            }
            attempt(() -> throughMethod(new ArrayList<>(Arrays.asList(all)), numbers(50)));
            attempt(() -> particles(all, numbers(51)));
            show(Arrays.stream(all).map(each -> each.speed + " " + each.bounces).toArray());
        }
    }
}
