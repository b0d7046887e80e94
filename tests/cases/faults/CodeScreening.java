// A later leaf of a recursion matches a regular expression for ages, and must not start ahead of the throw that prevents it.
package codescreening;

public class CodeScreening {
    static int matching(String[] codes, int from, int to) {
        if (to - from < 2) {
            if (codes[from].isEmpty()) throw new IllegalArgumentException("empty code");
            return codes[from].matches("(.*a){30}b") ? 1 : 0;
        }
        int mid = (from + to) / 2;
        return matching(codes, from, mid) + matching(codes, mid, to);
    }

    public static void main(String[] args) {
        String hard = "a".repeat(60);
        try {
            System.out.println(matching(new String[] {"ab", "", hard, hard, hard, hard, hard, hard}, 0, 8));
        } catch (IllegalArgumentException e) {
            System.out.println(e.getMessage());
        }
    }
}
