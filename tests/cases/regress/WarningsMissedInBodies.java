// Each loop draws one warning: unchecked, deprecation or text-blocks.
package warningsmissedinbodies;

import java.util.Collections;
import java.util.List;

public final class WarningsMissedInBodies {
    static class Box<T> {
        int weigh(T item) {
            return 1;
        }
    }

    static final class RawBox extends Box {}

    static void empties(Object[] out) {
        for (int i = 0; i < out.length; i++) {
            List<String> list = Collections.EMPTY_LIST;
            out[i] = list;
        }
    }

    static void weights(RawBox box, int[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = box.weigh("x");
        }
    }

    static void classes(Object[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = java.util.Observable.class;
        }
    }

    static void tests(Object[] items, int[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = items[i] instanceof java.util.Observable ? 1 : 0;
        }
    }

    static void lengths(int[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = """
                a  
                b""".length() + i;
        }
    }

    public static void main(String[] args) {
        int[] out = new int[40];
        lengths(out);
        System.out.println(java.util.Arrays.toString(out));
    }
}
