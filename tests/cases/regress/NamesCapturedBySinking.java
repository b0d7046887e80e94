// A pattern variable or a local class, declared above the exit, hides what the costly call names.
package namescapturedbysinking;

public class NamesCapturedBySinking {
    static String text = "field";

    static class Costs {
        static int of(int seed) {
            for (int i = 0; i < 50; i++) seed = seed * 31 + i;
            return seed;
        }
    }

    static int pattern(Object given) {
        int value = Costs.of(text == null ? 0 : 1);
        if (!(given instanceof Integer text)) return 0;
        return value + text;
    }

    static final String KEY = "key";

    static int constant(Object given) {
        int value = Costs.of(KEY.length());
        if (!(given instanceof String KEY)) return 0;
        return value + KEY.length();
    }

    static int localClass(boolean skip) {
        int value = Costs.of(3);
        class Costs {
            static int of(int seed) {
                return -seed;
            }
        }
        if (skip) return 0;
        return value + Costs.of(1);
    }

    public static void main(String[] args) {
        text = null;
        System.out.println(pattern(5) + " " + constant("a longer one") + " " + localClass(false));
    }
}
