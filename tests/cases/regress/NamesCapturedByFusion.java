// Fusion widens the scope of a local, over code in which its name means something else.
package namescapturedbyfusion;

import java.util.Arrays;

public class NamesCapturedByFusion {
    int size = 7;
    int[] item = {1, 2, 3, 4};

    int declarationMovesDown(int[] a, int[] b, int n) {
        for (int i = 0; i < n; i++) a[i] = size;
        int size = a[0];
        for (int i = 0; i < n; i++) b[i] = i;
        return size;
    }

    void boundInHeader(int[] a, int[] b) {
        for (int i = 0, size = a.length; i < size; i++) a[i] = i;
        for (int i = 0; i < a.length; i++) b[i] = size;
    }

    int elementNamedLikeItsArray() {
        int sum = 0;
        for (int item : item) sum += item;
        return sum;
    }

    public static void main(String[] args) {
        NamesCapturedByFusion names = new NamesCapturedByFusion();
        int[] b = new int[4];
        System.out.println(names.declarationMovesDown(new int[4], b, 4));
        names.boundInHeader(new int[4], b);
        System.out.println(Arrays.toString(b) + names.elementNamedLikeItsArray());
    }
}
