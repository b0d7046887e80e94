// A later part changes the condition under which it runs, and that is tested again where the part stood.
package taskchangesitscondition;

public class TaskChangesItsCondition {
    static boolean isStale;

    static int work(int n) {
        int sum = 1;
        for (int i = 0; i < n; i++) sum = 3 * sum + 1;
        return sum;
    }

    static int refresh(int n) {
        for (int i = 0; i < n; i++) isStale = false;
        return 7;
    }

    static int underIf() {
        int second = 0;
        int first = work(3);
        if (isStale) second = refresh(3);
        return first + second;
    }

    static int inConditional() {
        return work(3) + (isStale ? refresh(3) : 0);
    }

    public static void main(String[] args) {
        isStale = true;
        System.out.println(underIf());
        isStale = true;
        System.out.println(inConditional());
    }
}
