package shop;

import java.io.IOException;
import java.util.Arrays;
import lombok.Cleanup;
import lombok.Getter;
import lombok.Locked;
import lombok.NonNull;
import lombok.Setter;
import lombok.SneakyThrows;
import lombok.Synchronized;
import lombok.experimental.Delegate;
import lombok.experimental.ExtensionMethod;
import lombok.experimental.UtilityClass;

/** Written code that does more than it shows. */
final class Meanings {
    static int counter;

    static int one(@NonNull Object unused) {
        return 1;
    }

    static void nullChecked(Object[] all, int[] first, int[] second) {
        for (int i = 0; i < all.length; i++) {
            first[i] = one(all[i]);
        }
        for (int i = 0; i < all.length; i++) {
            second[i] = 2;
        }
    }

    static final class Named {
        @Setter @NonNull private String name = "";
    }

    static void rename(Named named, String name, int[] first, int[] second) {
        for (int i = 0; i < first.length; i++) {
            first[i] = 1;
        }
        for (int i = 0; i < first.length; i++) {
            named.setName(name);
            second[i] = 2;
        }
    }

    // expect-not: fork depth
    static long depth(@NonNull Object token, int n) {
        return n < 2 ? 1 : depth(token, n - 1) + depth(n == 5 ? null : token, n - 2);
    }

    // expect-not: fork climb
    @SneakyThrows
    static long climb(int n) {
        if (n < 0) {
            throw new IOException("below");
        }
        return n < 2 ? 1 : climb(n - 1) + climb(n - 2);
    }

    @SneakyThrows
    static int steps(int n) {
        if (n == 90) {
            throw new IOException("ninety");
        }
        int steps = 0;
        while (n > 1) {
            n = n % 2 == 0 ? n / 2 : 3 * n + 1;
            steps++;
        }
        return steps;
    }

    static void allSteps(int[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = steps(i);
        }
    }

    @Synchronized
    static int twice(int x) {
        return 2 * x;
    }

    // expect-not: fork synchronised
    @Synchronized
    static void synchronised(int[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = twice(i);
        }
    }

    static final class Gate {
        @Locked
        int thrice(int x) {
            return 3 * x;
        }

        // expect-not: fork locked
        void locked(int[] out) {
            for (int i = 0; i < out.length; i++) {
                out[i] = thrice(i);
            }
        }
    }

    static final class Ticket {
        void close() {
            counter++;
        }
    }

    static int punched() {
        @Cleanup Ticket ticket = new Ticket();
        @Cleanup Ticket second = new Ticket();
        return counter;
    }

    // expect-not: fork cleaned
    static void cleaned(int[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = punched();
        }
    }

    // expect-not: fork cleanedInLoop
    static void cleanedInLoop(int[] out) {
        for (int i = 0; i < out.length; i++) {
            @Cleanup Ticket ticket = new Ticket();
            out[i] = counter;
        }
    }

    public static final class Extensions {
        public static int length(String text) {
            return counter++;
        }
    }

    @ExtensionMethod(Extensions.class)
    static final class Extended {
        static int size(String text) {
            return text.length();
        }
    }

    // expect-not: fork redirected
    static void redirected(int[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = Extended.size("text");
        }
    }

    @UtilityClass
    static class Tally {
        int total;

        int next() {
            return total++;
        }
    }

    // expect-not: fork tallied
    static void tallied(int[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = Tally.next();
        }
    }

    static final class Late {
        @Getter(lazy = true)
        private final int value = counter++;
    }

    // expect-not: fork lazily
    static void lazily(Late[] all, int[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = all[i].getValue();
        }
    }

    static class Source {
        public int next() {
            return 0;
        }
    }

    static final class Counter {
        public int next() {
            return counter++;
        }
    }

    static final class Relay extends Source {
        @Delegate private final Counter target = new Counter();
    }

    // expect-not: fork delegated
    static void delegated(Relay relay, int[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = relay.next();
        }
    }

    static void run() {
        Object[] all = new Object[100];
        Arrays.fill(all, 0, 60, "");
        int[] first = new int[100];
        int[] second = new int[100];
        Main.attempt(() -> nullChecked(all, first, second));
        Main.show(Arrays.toString(first) + Arrays.toString(second));
        Main.attempt(() -> rename(new Named(), null, first, second));
        Main.show(Arrays.toString(first) + Arrays.toString(second));
        Main.attempt(() -> depth("", 12));
        Main.show(climb(12));
        Main.attempt(() -> allSteps(first));
        Main.show(first);
        Late[] late = new Late[100];
        Arrays.setAll(late, i -> new Late());
        Runnable[] fillers = {
            () -> synchronised(first), () -> new Gate().locked(first), () -> cleaned(first), () -> cleanedInLoop(first),
            () -> redirected(first), () -> tallied(first), () -> lazily(late, first), () -> delegated(new Relay(), first),
        };
        for (Runnable filler : fillers) {
            filler.run();
            Main.show(first);
        }
    }
}
