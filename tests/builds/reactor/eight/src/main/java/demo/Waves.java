package demo;

public final class Waves {
    private Waves() {}

    public static double[] of(int count) {
        double[] values = new double[count];
        for (int i = 0; i < values.length; i++) {
            values[i] = Math.sin(0.01 * i) + Math.cos(0.02 * i);
        }
        return values;
    }
}
