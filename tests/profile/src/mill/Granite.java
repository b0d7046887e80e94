package mill;

public final class Granite implements Stone {
    @Override
    public long turn(long grain) {
        long flour = grain;
        for (int i = 0; i < 2000; i++) {
            flour = flour * 6364136223846793005L + (flour >>> 29);
        }
        return flour;
    }
}
