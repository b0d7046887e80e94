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
        /*@Keep("generated")*/
        fork: {
            if (divisors != null && divisors.length > 0) {
                final plait.runtime.Loop loop = new plait.runtime.Loop(divisors.length);
                loop.notesStores();
                if (loop.run(part -> {
                    for (int i = part.from(), end = part.to(); i < end; i++) {
                        if (i % 3 == 0) {
                            out[part.note(out, i)] = 1000 / divisors[i];
                        }
                    }
                })) {
                    break fork;
                }
            }
            for (int i = 0; i < divisors.length; i++) {
                if (i % 3 == 0) {
                    out[i] = 1000 / divisors[i];
                }
            }
        }
    }

    static void inList(ArrayList<Integer> values) {
        /*@Keep("generated")*/
        fork: {
            if (values != null && values.getClass() == ArrayList.class && values.size() > 0) {
                final plait.runtime.Loop loop = new plait.runtime.Loop(values.size());
                loop.notesStores();
                if (loop.run(part -> {
                    for (int i = part.from(), end = part.to(); i < end; i++) {
                        values.set(part.note(values, i), 7000 / values.get(i) + 1);
                    }
                })) {
                    break fork;
                }
            }
            for (int i = 0; i < values.size(); i++) {
                values.set(i, 7000 / values.get(i) + 1);
            }
        }
    }

    static void particles(Particle[] all, double[] field) {
        /*@Keep("generated")*/
        fork: {
            if (all != null && all.length > 0 && plait.runtime.Guards.distinct(all, 0, all.length)) {
                final plait.runtime.Loop loop = new plait.runtime.Loop(all.length);
                loop.repeatable();
                if (loop.run(part -> {
                    for (int index = part.from(), end = part.to(); index < end; index++) {
                        Particle particle = all[index];
                        if (field[particle.cell] > 0) {
                            {
                                final Particle bouncesHolder = particle;
                                final int bouncesBefore = bouncesHolder.bounces;
                                part.undo(() -> bouncesHolder.bounces = bouncesBefore);
                                particle.bounces++;
                            }
                            {
                                final Particle speedHolder = particle;
                                final double speedBefore = speedHolder.speed;
                                part.undo(() -> speedHolder.speed = speedBefore);
                                particle.speed = -particle.speed;
                            }
                        }
                    }
                })) {
                    break fork;
                }
            }
            for (Particle particle : all) {
                if (field[particle.cell] > 0) {
                    particle.bounces++;
                    particle.speed = -particle.speed;
                }
            }
        }
    }

    static void throughMethod(List<Particle> all, double[] field) {
        /*@Keep("generated")*/
        fork: {
            if (plait.runtime.Guards.isIndexedList(all)
                    && all != null
                    && all.size() > 0
                    && plait.runtime.Guards.distinct(all, 0, all.size())) {
                final plait.runtime.Loop loop = new plait.runtime.Loop(all.size());
                final Object objects = all;
                loop.repeatable();
                if (loop.run(part -> {
                    for (int index = part.from(), end = part.to(); index < end; index++) {
                        final Particle speedHolder = (Particle) part.element(objects, index);
                        final double speedBefore = speedHolder.speed;
                        part.undo(() -> speedHolder.speed = speedBefore);
                        Particle particle = all.get(index);
                        particle.advance(field);
                    }
                })) {
                    break fork;
                }
            }
            for (Particle particle : all) {
                particle.advance(field);
            }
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
            /*@Keep("generated")*/
            fork: {
                if (plait.runtime.Guards.distinct(all, 0, 200) && plait.runtime.Guards.nonNull(all, 0, 200)) {
                    final plait.runtime.Loop loop = new plait.runtime.Loop(200);
                    final int roundNow = round;
                    loop.relaxed();
                    if (loop.run(part -> {
                        for (int i = part.from(), end = part.to(); i < end; i++) {
                            all[i].cell = i == 90 ? 60 * roundNow : i % 50;
                        }
                    })) {
                        break fork;
                    }
                }
                for (int i = 0; i < all.length; i++) {
                    all[i].cell = i == 90 ? 60 * round : i % 50;
                }
            }
            attempt(() -> throughMethod(new ArrayList<>(Arrays.asList(all)), numbers(50)));
            attempt(() -> particles(all, numbers(51)));
            show(Arrays.stream(all).map(each -> each.speed + " " + each.bounces).toArray());
        }
    }
}
