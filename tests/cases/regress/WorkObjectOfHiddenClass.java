// A local class has the name of the class with which a work object was made earlier.
package workobjectofhiddenclass;

import java.util.ArrayList;
import java.util.List;

public final class WorkObjectOfHiddenClass {
    static void fill(int[] out) {
        final List<Integer> work = new ArrayList<>();
        class ArrayList<T> extends java.util.ArrayList<T> {
            private static final long serialVersionUID = 1;

            @Override
            public int size() {
                return -1;
            }
        }
        for (int i = 0; i < out.length; i++) {
            work.clear();
            work.add(i);
            out[i] = work.size();
        }
    }

    public static void main(String[] args) {
        int[] out = new int[40];
        fill(out);
        System.out.println(java.util.Arrays.toString(out));
    }
}
