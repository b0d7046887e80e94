package shop;

import java.util.Arrays;

public final class Main {
    private Main() {}

    static void show(Object value) {
        System.out.println(Arrays.deepToString(new Object[] {value}));
    }

    static void attempt(Runnable action) {
        try {
            action.run();
            show("returned");
        } catch (Exception thrown) {
            show(thrown);
        }
    }

    public static void main(String[] args) {
        Gains.run();
        Leaks.run();
        Meanings.run();
    }
}
