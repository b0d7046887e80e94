// A client's operations call, extend and inherit code of a library that was transformed before.
// expect: fork viaStatic
// expect: fork viaSuper
// expect: fork viaInherited
// expect: fork viaJdkInterface
package libraryhelpers;

import java.util.function.IntUnaryOperator;

public class Curves {
    public interface Curve {
        int at(int x);
    }

    public static class Line implements Curve {
        @Override
        public int at(int x) {
            return 2 * x + 1;
        }
    }

    private static int ticket;

    public static int square(int x) {
        return x * x;
    }

    public static int next(int x) {
        return x + ticket++;
    }

    public static void viaStatic(Curve curve, int[] out) {
        for (int i = 0; i < out.length; i++) out[i] = curve.at(i);
    }

    public static void viaSuper(Curve curve, int[] out) {
        for (int i = 0; i < out.length; i++) out[i] = curve.at(i);
    }

    public static void viaInherited(Curve curve, int[] out) {
        for (int i = 0; i < out.length; i++) out[i] = curve.at(i);
    }

    public static void viaJdkInterface(IntUnaryOperator operator, int[] out) {
        for (int i = 0; i < out.length; i++) out[i] = operator.applyAsInt(i);
    }
}
