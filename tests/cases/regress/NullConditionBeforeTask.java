// The condition of a later part is a null Boolean, which must throw only after the earlier statement.
package nullconditionbeforetask;

public class NullConditionBeforeTask {
    static long work(int n) {
        long sum = 0;
        for (int i = 0; i < n; i++) sum = 31 * sum + i;
        return sum;
    }

    static long both(Boolean wanted) {
        long first = 0;
        long second = 0;
        try {
            first = work(5);
            if (wanted) second = work(4);
        } catch (NullPointerException e) {
            return -first;
        }
        return first + second;
    }

    public static void main(String[] args) {
        System.out.println(both(true));
        System.out.println(both(null));
    }
}
