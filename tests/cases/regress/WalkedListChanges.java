// An enhanced for notices a change to its list, which a walk by position would not.
package walkedlistchanges;

import java.util.ArrayList;
import java.util.ConcurrentModificationException;
import java.util.List;

public class WalkedListChanges {
    static int walk(List<Integer> from, List<Integer> to, int[] a) {
        int sum = 0;
        for (int value : from) {
            if (to.size() < 9) to.add(value);
        }
        for (int i = 0; i < a.length; i++) sum += i;
        return sum;
    }

    static int second(List<Integer> from, int[] a) {
        int sum = 0;
        for (int i = 0; i < a.length; i++) sum += i;
        for (int value : from) {
            if (from.size() < 9) from.add(value);
        }
        return sum;
    }

    public static void main(String[] args) {
        List<Integer> list = new ArrayList<>(List.of(1, 2, 3));
        try {
            System.out.println(walk(list, list, new int[3]));
        } catch (ConcurrentModificationException e) {
            System.out.println(list);
        }
        try {
            System.out.println(second(list, new int[4]));
        } catch (ConcurrentModificationException e) {
            System.out.println(list);
        }
    }
}
