// The client also has a loop of its own over one of the library's functions.
// expect: fork squares
package libraryhelpers;

import java.util.Arrays;

public class Main {
    static class Steeper extends Curves.Line {
        @Override
        public int at(int x) {
            return 3 * super.at(x);
        }
    }

    static class Named extends Curves.Line {
    }

    static void squares(int[] out) {
        for (int i = 0; i < out.length; i++) out[i] = Curves.square(i);
    }

    static void tickets(int[] out) {
        for (int i = 0; i < out.length; i++) out[i] = Curves.next(i);
    }

    public static void main(String[] args) {
        int[][] out = new int[7][80];
        Curves.viaStatic(x -> Curves.square(x) + 1, out[0]);
        Curves.viaStatic(Curves::next, out[1]);
        Curves.viaSuper(new Steeper(), out[2]);
        Curves.viaInherited(new Named(), out[3]);
        Curves.viaJdkInterface(x -> x ^ 5, out[4]);
        squares(out[5]);
        tickets(out[6]);
        System.out.println(Arrays.deepToString(out));
    }
}
