package made;

import com.google.auto.value.AutoValue;

public final class Waves {
    @AutoValue
    abstract static class Size {
        abstract int count();

        static Size of(int count) {
            return new AutoValue_Waves_Size(count);
        }
    }

    private Waves() {}

    public static double[] of(int count) {
        double[] values = new double[count];
        for (int i = 0; i < values.length; i++) {
            values[i] = Math.sin(0.01 * i) + Math.cos(0.02 * i);
        }
        return values;
    }
}
