// A loop that may throw calls its own method, whose clone must not use the loop's stand-ins for locals.
// expect: fork weight
package loopinitsownclone;

public class LoopInItsOwnClone {
    static final class Folder {
        double own;
        Folder[] children;
    }

    static double weight(Folder folder) {
        double total = folder.own;
        int heaviest = -1;
        for (int i = 0; i < folder.children.length; i++) {
            double share = weight(folder.children[i]);
            total += share * 0.5;
            if (share > 0.4) {
                heaviest = i;
            }
        }
        return total + heaviest;
    }

    static Folder folder(int width, int depth) {
        Folder folder = new Folder();
        folder.own = 1.0 / (width + depth);
        folder.children = new Folder[depth == 0 ? 0 : width];
        java.util.Arrays.setAll(folder.children, i -> folder(1 + i % 3, depth - 1));
        return folder;
    }

    public static void main(String[] args) {
        System.out.println(weight(folder(5, 4)));
    }
}
