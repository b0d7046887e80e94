package library;

public final class Cubes {
    private Cubes() {}

    public static long[] upTo(int count) {
        long[] cubes = new long[count];
        for (int i = 0; i < count; i++) {
            cubes[i] = (long) i * i * i;
        }
        return cubes;
    }
}
