// Each iteration puts the one work array into a new list, so its identity outlives the loop.
package listedworkarray;

import java.util.ArrayList;
import java.util.List;

public class ListedWorkArray {
    public static void main(String[] args) {
        int[] work = new int[4];
        Object[] out = new Object[400];
        for (int i = 0; i < 400; i++) {
            work[0] = i;
            ArrayList<int[]> list = new ArrayList<>();
            list.add(work);
            out[i] = list;
        }
        int[] first = (int[]) ((List<?>) out[0]).get(0);
        System.out.println((first == work) + " " + first[0]);
    }
}
