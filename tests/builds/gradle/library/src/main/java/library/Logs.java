package library;

public final class Logs {
    private Logs() {}

    public static double[] of(int count) {
        double[] values = new double[count];
        for (int i = 0; i < values.length; i++) {
            values[i] = Math.log(i + 1.0) * Math.exp(-0.001 * i);
        }
        return values;
    }
}
