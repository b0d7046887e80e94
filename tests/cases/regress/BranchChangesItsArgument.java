// A branch of a recursion changes the array that was made for it, and the loop then looks at that array.
package branchchangesitsargument;

public class BranchChangesItsArgument {
    static long readsAfter(int[] state, int n) {
        state[0] += n + 1;
        if (n == 0) return 1;
        long count = 0;
        long total = 0;
        for (int i = 0; i < 3; i++) {
            int[] next = {i};
            count += readsAfter(next, n - 1);
            total += next[0];
        }
        return 7 * count + total;
    }

    static long leavesAlone(int[] state, int n) { // expect: fork leavesAlone
        state[0] += n + 1;
        if (n == 0) return state[0];
        long count = 0;
        for (int i = 0; i < 3; i++) {
            int[] next = {i};
            count += leavesAlone(next, n - 1);
        }
        return count;
    }

    public static void main(String[] args) {
        System.out.println(readsAfter(new int[1], 4));
        System.out.println(leavesAlone(new int[1], 4));
    }
}
