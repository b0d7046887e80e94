package many;

public final class Steps {
    private Steps() {}

    public static double[] of(int count) {
        double[] values = new double[count];
        for (int i = 0; i < values.length; i++) {
            values[i] = Step.at(i);
        }
        return values;
    }
}
