// Loops tested with !=, a counter that is set anew between two loops, and lists that are no ArrayList.
// expect: fuse-loops unequal
// expect: fuse-loops restarted
// expect: fuse-loops walk
package otherloopforms;

import java.util.Arrays;
import java.util.LinkedList;
import java.util.List;

public class OtherLoopForms {
    static void unequal(int[] a, int[] b, int from, int n) {
        for (int i = from; i != n; i++) a[i] = i;
        for (int i = from; i != n; i++) b[i] = a[i] + 1;
    }

    static int restarted(int[] a, int[] b, int n) {
        int i = 0;
        while (i < n) {
            a[i] += 2;
            i++;
        }
        i = 0;
        while (i < n) {
            b[i] -= a[i];
            i++;
        }
        return i;
    }

    static String walk(List<String> words) {
        int letters = 0;
        int empty = 0;
        for (String word : words) letters += word.length();
        for (String word : words) if (word.isEmpty()) empty++;
        return letters + " " + empty;
    }

    static int overwrite(List<String> view, String[] words) {
        int letters = 0;
        for (int i = 0; i < words.length; i++) words[i] = "long enough";
        for (int i = 0; i < words.length; i++) letters += view.get(words.length - 1 - i).length();
        return letters;
    }

    public static void main(String[] args) {
        for (int[] range : new int[][] {{0, 4}, {2, 2}, {3, 1}, {0, 9}}) {
            int[] a = new int[5];
            int[] b = new int[5];
            try {
                unequal(a, b, range[0], range[1]);
                System.out.println(restarted(a, b, range[1]));
            } catch (RuntimeException e) {
                System.out.println(e);
            }
            System.out.println(Arrays.toString(a) + Arrays.toString(b));
        }
        String[] words = {"a", "", "three"};
        System.out.println(walk(Arrays.asList(words)) + " " + walk(new LinkedList<>(Arrays.asList(words))));
        System.out.println(overwrite(Arrays.asList(words), words));
    }
}
