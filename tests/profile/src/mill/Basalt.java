package mill;

/** Never loaded. */
public final class Basalt implements Stone {
    @Override
    public long turn(long grain) {
        return grain * grain;
    }

    static void dress(double[] face) {
        for (int i = 0; i < face.length; i++) {
            face[i] = Math.cbrt(i);
        }
    }
}
