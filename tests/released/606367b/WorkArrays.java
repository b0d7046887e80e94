// Work arrays in locals and fields, filled in several ways and through helpers. Their last values stay visible.
// expect: fork byLength
// expect: fork throughHelpers
// expect: fork byLibrary
// expect: fork inMatrix
// expect: fork byCursor
// expect: fork passedIn
package workarrays;

import java.util.Arrays;
import java.util.Random;

public class WorkArrays {
    private final double[] window = new double[16];
    private double[] stage = new double[3];
    private double scale;

    void byLength(double[][] series, double[] out) {
        /*@Keep("generated")*/
        fork: {
            if (series != null
                    && series.length > 0
                    && window != out
                    && window != null
                    && plait.runtime.Guards.excludes(series, 0, series.length, window)
                    && plait.runtime.Guards.excludes(series, 0, series.length, out)) {
                final plait.runtime.Loop loop = new plait.runtime.Loop(series.length);
                loop.saveEach(out, 0, 1, 1);
                loop.scratch(0, window);
                loop.copyBackNoted(0);
                if (loop.run(part -> {
                    final double[] windowOwn = part.own(0);
                    for (int s = part.from(), end = part.to(); s < end; s++) {
                        int length = series[s].length;
                        for (int k = 0; k < length; k++) {
                            windowOwn[part.note(windowOwn, k)] = Math.sqrt(series[s][k]);
                        }
                        double sum = 0;
                        for (int k = 0; k < length; k++) {
                            sum += windowOwn[k] * windowOwn[length - 1 - k];
                        }
                        out[s] = sum;
                    }
                })) {
                    break fork;
                }
            }
            for (int s = 0; s < series.length; s++) {
                int length = series[s].length;
                for (int k = 0; k < length; k++) {
                    window[k] = Math.sqrt(series[s][k]);
                }
                double sum = 0;
                for (int k = 0; k < length; k++) {
                    sum += window[k] * window[length - 1 - k];
                }
                out[s] = sum;
            }
        }
    }

    private void load(double x) {
        scale = 1 / (1 + x * x);
        /*@Keep("generated")*/
        fork: {
            if (stage != null && stage.length > 0) {
                final plait.runtime.Loop loop = new plait.runtime.Loop(stage.length);
                loop.relaxed();
                if (loop.run(part -> {
                    for (int k = part.from(), end = part.to(); k < end; k++) {
                        stage[k] = Math.sin(x + k) * scale;
                    }
                })) {
                    break fork;
                }
            }
            for (int k = 0; k < stage.length; k++) {
                stage[k] = Math.sin(x + k) * scale;
            }
        }
    }

    /*@Keep("generated")*/
    private void load$part5(plait.runtime.Loop.Part part, double[] scaleOwn, double[] stageOwn, double x) {
        scaleOwn[0] = 1 / (1 + x * x);
        for (int k = 0; k < stageOwn.length; k++) {
            stageOwn[k] = Math.sin(x + k) * scaleOwn[0];
        }
    }

    double blend() {
        return (stage[0] + stage[1] * stage[2]) / scale;
    }

    /*@Keep("generated")*/
    private double blend$part5(plait.runtime.Loop.Part part, double[] scaleOwn, double[] stageOwn) {
        return (stageOwn[0] + stageOwn[1] * stageOwn[2]) / scaleOwn[0];
    }

    void throughHelpers(double[] in, double[] out) {
        /*@Keep("generated")*/
        fork: {
            if (this.getClass() == WorkArrays.class
                    && in != null
                    && in.length > 0
                    && out != null
                    && out.length >= in.length
                    && this.stage != null
                    && this.stage.length >= 3
                    && this.stage != in
                    && this.stage != out) {
                final plait.runtime.Loop loop = new plait.runtime.Loop(in.length);
                loop.relaxed();
                loop.scratch(1, this.stage);
                loop.copyBack(1, 0, this.stage.length);
                if (loop.run(part -> {
                    final double[] scaleOwn = {0};
                    final double[] stageOwn = part.own(1);
                    for (int i = part.from(), end = part.to(); i < end; i++) {
                        load$part5(part, scaleOwn, stageOwn, in[i]);
                        out[i] = blend$part5(part, scaleOwn, stageOwn);
                    }
                    if (part.from() < part.to()) {
                        part.last(0, scaleOwn[0]);
                    }
                })) {
                    if (loop.hasLast(0)) {
                        this.scale = loop.lastFloating(0);
                    }
                    break fork;
                }
            }
            for (int i = 0; i < in.length; i++) {
                load(in[i]);
                out[i] = blend();
            }
        }
    }

    static double[] byLibrary(double[] in, int width, double[] out) {
        double[] sorted = new double[width];
        int[] counts = new int[4];
        /*@Keep("generated")*/
        fork: {
            if (in != null
                    && in.length > width
                    && (long) in.length - width <= 2147483647
                    && in != out) {
                final plait.runtime.Loop loop = new plait.runtime.Loop(in.length - width);
                loop.saveEach(out, 0, 1, 1);
                loop.scratch(0, sorted);
                loop.copyBack(0, 0, width);
                loop.scratch(1, counts);
                if (loop.run(part -> {
                    final double[] sortedOwn = part.own(0);
                    final int[] countsOwn = part.own(1);
                    for (int i = part.from(), end = part.to(); i < end; i++) {
                        System.arraycopy(in, i, sortedOwn, 0, width);
                        Arrays.sort(sortedOwn);
                        Arrays.fill(countsOwn, 0);
                        countsOwn[(int) (Math.abs(sortedOwn[0]) * 4)]++;
                        out[i] = sortedOwn[width / 2] + countsOwn[1];
                    }
                })) {
                    break fork;
                }
            }
            for (int i = 0; i < in.length - width; i++) {
                System.arraycopy(in, i, sorted, 0, width);
                Arrays.sort(sorted);
                Arrays.fill(counts, 0);
                counts[(int) (Math.abs(sorted[0]) * 4)]++;
                out[i] = sorted[width / 2] + counts[1];
            }
        }
        return sorted;
    }

    static double[][] inMatrix(double[] in, int n, double[] out) {
        double[][] m = new double[n][n];
        /*@Keep("generated")*/
        fork: {
            if (in != null
                    && n >= 0
                    && in.length > 0
                    && out != null
                    && out.length >= in.length
                    && (long) n * n >= (long) n * m.length
                    && plait.runtime.Guards.rows(m, 0, n, n)) {
                final plait.runtime.Loop loop = new plait.runtime.Loop(in.length);
                loop.relaxed();
                loop.scratchRows(0, m);
                loop.copyBackNoted(0);
                if (loop.run(part -> {
                    final double[][] mOwn = part.own(0);
                    for (int i = part.from(), end = part.to(); i < end; i++) {
                        for (int r = 0; r < n; r++) {
                            for (int c = 0; c < n; c++) {
                                mOwn[r][part.note(mOwn[r], c)] = Math.cos(in[i] * r + c);
                            }
                        }
                        double trace = 0;
                        for (int r = 0; r < n; r++) {
                            for (int c = 0; c < n; c++) {
                                trace += mOwn[r][c] * mOwn[c][r];
                            }
                        }
                        out[i] = trace;
                    }
                })) {
                    break fork;
                }
            }
            for (int i = 0; i < in.length; i++) {
                for (int r = 0; r < n; r++) {
                    for (int c = 0; c < n; c++) {
                        m[r][c] = Math.cos(in[i] * r + c);
                    }
                }
                double trace = 0;
                for (int r = 0; r < n; r++) {
                    for (int c = 0; c < n; c++) {
                        trace += m[r][c] * m[c][r];
                    }
                }
                out[i] = trace;
            }
        }
        return m;
    }

    static int[] byCursor(int[] values, int[] out) {
        int[] factors = new int[12];
        /*@Keep("generated")*/
        fork: {
            if (values != null && values.length > 0) {
                final plait.runtime.Loop loop = new plait.runtime.Loop(values.length);
                loop.saveEach(out, 0, 1, 1);
                loop.scratch(0, factors);
                loop.copyBackNoted(0);
                if (loop.run(part -> {
                    final int[] factorsOwn = part.own(0);
                    for (int i = part.from(), end = part.to(); i < end; i++) {
                        int count = 0;
                        for (int d = 2; d < 40; d++) {
                            if (values[i] % d == 0) {
                                factorsOwn[part.note(factorsOwn, count++)] = d;
                            }
                        }
                        int hash = 0;
                        for (int k = 0; k < count; k++) {
                            hash = hash * 31 + factorsOwn[k];
                        }
                        out[i] = hash;
                    }
                })) {
                    break fork;
                }
            }
            for (int i = 0; i < values.length; i++) {
                int count = 0;
                for (int d = 2; d < 40; d++) {
                    if (values[i] % d == 0) {
                        factors[count++] = d;
                    }
                }
                int hash = 0;
                for (int k = 0; k < count; k++) {
                    hash = hash * 31 + factors[k];
                }
                out[i] = hash;
            }
        }
        return factors;
    }

    static void passedIn(double[] in, double[] work, double[] out) {
        /*@Keep("generated")*/
        fork: {
            if (in != null
                    && in.length > 0
                    && out != null
                    && out.length >= in.length
                    && work != null
                    && work.length >= 2
                    && in != work
                    && work != out) {
                final plait.runtime.Loop loop = new plait.runtime.Loop(in.length);
                loop.relaxed();
                loop.scratch(0, work);
                loop.copyBack(0, 0, 2);
                if (loop.run(part -> {
                    final double[] workOwn = part.own(0);
                    for (int i = part.from(), end = part.to(); i < end; i++) {
                        workOwn[0] = Math.exp(in[i]);
                        workOwn[1] = workOwn[0] * workOwn[0];
                        out[i] = workOwn[0] - workOwn[1];
                    }
                })) {
                    break fork;
                }
            }
            for (int i = 0; i < in.length; i++) {
                work[0] = Math.exp(in[i]);
                work[1] = work[0] * work[0];
                out[i] = work[0] - work[1];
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
        WorkArrays work = new WorkArrays();
        double[][] series = new double[90][];
        Arrays.setAll(series, s -> new Random(s).doubles(16 - s % 13).toArray());
        double[] out = new double[200];
        work.byLength(series, out);
        show(out, work.window);
        series[50] = new double[17];
        attempt(() -> work.byLength(series, out));
        show(out, work.window);
        work.throughHelpers(numbers(150), out);
        show(out, work.stage, work.scale);
        work.stage = out;
        work.throughHelpers(numbers(120), out);
        show(out, work.scale);
        show(byLibrary(numbers(180), 5, out), out);
        show(inMatrix(numbers(170), 4, out), out);
        int[] values = new Random(4).ints(300, 1, 100).toArray();
        int[] hashes = new int[300];
        show(byCursor(values, hashes), hashes);
        values[200] = 0;
        attempt(() -> byCursor(values, hashes));
        show(hashes, values);
        double[] pair = new double[5];
        passedIn(numbers(100), pair, out);
        passedIn(numbers(110), out, out);
        show(pair, out);
    }
}
