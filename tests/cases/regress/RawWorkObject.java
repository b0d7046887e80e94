// A work list is made with a raw type before its loop.
package rawworkobject;

import java.util.ArrayList;
import java.util.List;

public final class RawWorkObject {
    static void fill(int[] out) {
        List<Integer> work = new ArrayList();
        for (int i = 0; i < out.length; i++) {
            work.clear();
            work.add(i);
            out[i] = work.get(0);
        }
    }

    public static void main(String[] args) {
        int[] out = new int[40];
        fill(out);
        System.out.println(java.util.Arrays.toString(out));
    }
}
