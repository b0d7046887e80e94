// Sums, counts and extrema in fields and elements, in helpers and inner loops, with what is set along with them.
// expect: fork inFields
// expect: fork throughHelper
// expect: fork inElements
// expect: fork innerSum
// expect: fork closest
// expect: fork lastOfEquals
// expect: fork histogram
package totals;

import java.util.Arrays;
import java.util.Random;

public class Totals {
    private long hits;
    private double energy;
    private int peak = -1;
    private int bestAt;
    private static int calls;

    void inFields(double[] in) {
        /*@Keep("generated")*/
        fork: {
            if (in != null && in.length >= 10000 && plait.runtime.Loop.pays((long) (40.0 * in.length))) {
                final plait.runtime.Loop loop = new plait.runtime.Loop(in.length);
                loop.work((long) (40.0 * in.length));
                loop.relaxed();
                loop.reduce(0, '+', hits);
                final long hitsBefore = hits;
                loop.fold(1, '+', this.energy);
                final double energyBefore = this.energy;
                loop.reduce(2, '>', peak);
                final int peakBefore = peak;
                if (loop.run(part -> {
                    long hitsOwn = 0;
                    int peakOwn = 0x80000000;
                    for (int index = part.from(), end = part.to(); index < end; index++) {
                        double x = in[index];
                        if (x > 0) {
                            hitsOwn++;
                        }
                        part.term(1, Math.exp(x));
                        peakOwn = Math.max(peakOwn, (int) (x * 1000));
                    }
                    part.reduce(0, hitsOwn);
                    part.reduce(2, peakOwn);
                })) {
                    final long hitsAfter = loop.integer(0);
                    if (hitsAfter != hitsBefore) {
                        hits = hitsAfter;
                    }
                    final double energyAfter = loop.floating(1);
                    if (plait.runtime.Loop.differ(energyAfter, energyBefore)) {
                        this.energy = energyAfter;
                    }
                    final int peakAfter = (int) loop.integer(2);
                    if (peakAfter != peakBefore) {
                        peak = peakAfter;
                    }
                    break fork;
                }
            }
            for (double x : in) {
                if (x > 0) {
                    hits++;
                }
                this.energy += Math.exp(x);
                peak = Math.max(peak, (int) (x * 1000));
            }
        }
    }

    private double weigh(double x) {
        calls++;
        energy -= x * x;
        return Math.log(1 + x * x);
    }

    void throughHelper(double[] in, double[] out) {
        for (int i = 0; i < in.length; i++) {
            out[i] = weigh(in[i]);
        }
    }

    static void inElements(double[] in, double[] sums, int slot, long[] counts) {
        /*@Keep("generated")*/
        fork: {
            if (in != null
                    && in.length >= 2381
                    && plait.runtime.Loop.pays((long) (72.0 * in.length))
                    && slot >= 0
                    && counts != null
                    && counts.length >= 2
                    && sums != null
                    && sums.length > slot
                    && in != sums) {
                final plait.runtime.Loop loop = new plait.runtime.Loop(in.length);
                loop.work((long) (72.0 * in.length));
                loop.relaxed();
                loop.fold(0, '+', sums[slot]);
                final double sumsBefore = sums[slot];
                loop.reduce(1, '+', counts[0]);
                final long countsBefore = counts[0];
                loop.reduce(2, '^', counts[1]);
                final long countsBefore2 = counts[1];
                if (loop.run(part -> {
                    long countsOwn = 0;
                    long countsOwn2 = 0;
                    for (int i = part.from(), end = part.to(); i < end; i++) {
                        part.term(0, Math.sin(in[i]));
                        countsOwn += in[i] > 0 ? 1 : 0;
                        countsOwn2 ^= i;
                    }
                    part.reduce(1, countsOwn);
                    part.reduce(2, countsOwn2);
                })) {
                    final double sumsAfter = loop.floating(0);
                    if (plait.runtime.Loop.differ(sumsAfter, sumsBefore)) {
                        sums[slot] = sumsAfter;
                    }
                    final long countsAfter = loop.integer(1);
                    if (countsAfter != countsBefore) {
                        counts[0] = countsAfter;
                    }
                    final long countsAfter2 = loop.integer(2);
                    if (countsAfter2 != countsBefore2) {
                        counts[1] = countsAfter2;
                    }
                    break fork;
                }
            }
            for (int i = 0; i < in.length; i++) {
                sums[slot] += Math.sin(in[i]);
                counts[0] += in[i] > 0 ? 1 : 0;
                counts[1] ^= i;
            }
        }
    }

    static double innerSum(double[][] rows, int width) {
        double sum = 0;
        /*@Keep("generated")*/
        fork: {
            if (rows != null
                    && 75.0 * width * rows.length - 8.0 * rows.length >= 100000.0
                    && plait.runtime.Loop.pays((long) (75.0 * width * rows.length + rows.length))
                    && rows.length > 0
                    && plait.runtime.Guards.rows(rows, 0, rows.length, width)) {
                final plait.runtime.Loop loop = new plait.runtime.Loop(rows.length);
                loop.work((long) (75.0 * width * rows.length + rows.length));
                loop.relaxed();
                loop.fold(0, '+', sum);
                if (loop.run(part -> {
                    for (int index = part.from(), end = part.to(); index < end; index++) {
                        double[] row = rows[index];
                        for (int c = 0; c < width; c++) {
                            part.term(0, Math.pow(row[c], 1.5));
                        }
                    }
                })) {
                    sum = loop.floating(0);
                    break fork;
                }
            }
            for (double[] row : rows) {
                for (int c = 0; c < width; c++) {
                    sum += Math.pow(row[c], 1.5);
                }
            }
        }
        return sum;
    }

    String closest(double[] in, String[] names, double target) {
        double best = Double.MAX_VALUE;
        String name = null;
        /*@Keep("generated")*/
        fork: {
            if (in != null
                    && in.length >= 4546
                    && plait.runtime.Loop.pays((long) (22.0 * in.length))
                    && names != null
                    && names.length != 0) {
                final plait.runtime.Loop loop = new plait.runtime.Loop(in.length);
                loop.work((long) (22.0 * in.length));
                loop.relaxed();
                final double bestStart = best;
                if (loop.run(part -> {
                    double bestOwn = bestStart;
                    int bestAtOwn = 0;
                    String nameOwn = null;
                    boolean bestIsSet = false;
                    for (int i = part.from(), end = part.to(); i < end; i++) {
                        double gap = Math.floor(Math.abs(in[i] - target) * 10);
                        if (i % 3 != 0 && gap < bestOwn) {
                            bestAtOwn = i;
                            {
                                bestOwn = gap;
                                bestIsSet = true;
                            }
                            nameOwn = names[i % names.length];
                        }
                    }
                    if (bestIsSet) {
                        part.keep(0, bestOwn, bestAtOwn, nameOwn);
                    }
                })) {
                    for (plait.runtime.Loop.Kept kept : loop.kept(0)) {
                        final double bestKept = kept.get(0);
                        if (bestKept < best) {
                            best = bestKept;
                            bestAt = kept.get(1);
                            name = kept.get(2);
                        }
                    }
                    break fork;
                }
            }
            for (int i = 0; i < in.length; i++) {
                double gap = Math.floor(Math.abs(in[i] - target) * 10);
                if (i % 3 != 0 && gap < best) {
                    bestAt = i;
                    best = gap;
                    name = names[i % names.length];
                }
            }
        }
        return name + " " + best + " " + bestAt;
    }

    static int lastOfEquals(int[] scores) {
        int top = Integer.MIN_VALUE;
        int at = -1;
        /*@Keep("generated")*/
        fork: {
            if (scores != null && scores.length >= 50000 && plait.runtime.Loop.pays((long) (2.0 * scores.length))) {
                final plait.runtime.Loop loop = new plait.runtime.Loop(scores.length);
                loop.work((long) (2.0 * scores.length));
                loop.relaxed();
                final int topStart = top;
                if (loop.run(part -> {
                    int topOwn = topStart;
                    int atOwn = 0;
                    boolean topIsSet = false;
                    for (int i = part.from(), end = part.to(); i < end; i++) {
                        if (scores[i] >= topOwn) {
                            {
                                topOwn = scores[i];
                                topIsSet = true;
                            }
                            atOwn = i;
                        }
                    }
                    if (topIsSet) {
                        part.keep(0, topOwn, atOwn);
                    }
                })) {
                    for (plait.runtime.Loop.Kept kept : loop.kept(0)) {
                        final int topKept = kept.get(0);
                        if (topKept >= top) {
                            top = topKept;
                            at = kept.get(1);
                        }
                    }
                    break fork;
                }
            }
            for (int i = 0; i < scores.length; i++) {
                if (scores[i] >= top) {
                    top = scores[i];
                    at = i;
                }
            }
        }
        return at;
    }

    static void histogram(int[] pixels, int[] counts) {
        /*@Keep("generated")*/
        fork: {
            if (pixels != null
                    && counts != null
                    && (double) pixels.length - 6.0 * counts.length >= 500000.0
                    && plait.runtime.Loop.pays((long) ((double) pixels.length))
                    && pixels.length > 0
                    && pixels != counts) {
                final plait.runtime.Loop loop = new plait.runtime.Loop(pixels.length);
                loop.work((long) ((double) pixels.length));
                loop.readsOnly();
                loop.histogram(0, '+', counts);
                if (loop.run(part -> {
                    final int[] countsOwn = part.own(0);
                    for (int index = part.from(), end = part.to(); index < end; index++) {
                        int pixel = pixels[index];
                        countsOwn[pixel & 15]++;
                        countsOwn[pixel >> 4] += 2;
                    }
                })) {
                    break fork;
                }
            }
            for (int pixel : pixels) {
                counts[pixel & 15]++;
                counts[pixel >> 4] += 2;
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

    static double[][] table(int rows, int columns) {
        Random random = new Random(rows);
        double[][] table = new double[rows][];
        Arrays.setAll(table, r -> random.doubles(columns).toArray());
        return table;
    }

    static void show(Object... values) {
        System.out.println(Arrays.deepHashCode(values));
    }

    public static void main(String[] args) {
        Totals totals = new Totals();
        double[] in = numbers(400);
        totals.inFields(in);
        totals.throughHelper(in, new double[400]);
        attempt(() -> totals.throughHelper(in, new double[250]));
        show(totals.hits, totals.energy, totals.peak, calls);
        double[] sums = new double[3];
        long[] counts = new long[2];
        inElements(in, sums, 1, counts);
        inElements(in, in, 300, counts);
        attempt(() -> inElements(in, sums, 3, counts));
        show(sums, counts, in, innerSum(table(50, 30), 30));
        System.out.println(totals.closest(numbers(500), new String[] {"a", "b", "c", "d", "e"}, 0.2));
        int[] pixels = new Random(8).ints(600, 0, 256).toArray();
        int[] bins = new int[16];
        /*@Keep("generated")*/
        if (pixels != null
                && 11.0 * pixels.length >= 100000
                && 5.0 * pixels.length >= 100000
                && plait.runtime.Task.pays(1890287003, (long) (11.0 * pixels.length + 5.0 * pixels.length))
                && pixels != bins) {
            final plait.runtime.Task task = plait.runtime.Task.open(1890287003, (long) (11.0 * pixels.length + 5.0 * pixels.length),
                    plait.runtime.Task.READS_ONLY | plait.runtime.Task.ESTIMATED);
            try {
                plait.runtime.Task part = null;
                if (task.splits()) {
                    part = task.fork(child -> lastOfEquals(pixels));
                }
                histogram(pixels, bins);
                show((task.join(part) ? (int) part.result() : lastOfEquals(pixels)), bins);
            } catch (Throwable thrown) {
                throw task.fail(thrown);
            } finally {
                task.close();
            }
        } else {
            histogram(pixels, bins);
            show(lastOfEquals(pixels), bins);
        }
        pixels[400] = 300;
        attempt(() -> histogram(pixels, bins));
        show(bins, pixels);
    }
}
