// A helper that counts in its parameter's field is called with one object, and once with a literal null.
package nulltoclonedhelper;

public class NullToClonedHelper {
    static final class Tally {
        int count;
    }

    private int calls;

    private void count(Tally tally) {
        tally.count++;
        calls++;
    }

    void run(Tally tally) {
        for (int i = 0; i < 400; i++) {
            count(tally);
            if (i == 65) {
                count(null);
            }
        }
    }

    public static void main(String[] args) {
        Tally tally = new Tally();
        try {
            new NullToClonedHelper().run(tally);
        } catch (NullPointerException e) {
            System.out.println("null");
        }
        System.out.println(tally.count);
    }
}
