// The first header throws on null, so what moves above it still needs the guard.
package writemovedabovenullheader;

public class WriteMovedAboveNullHeader {
    static int calls;

    static int statement(int[] a) {
        int sum = 0;
        int squares = 0;
        for (int i = 0; i < a.length; i++) sum += a[i];
        calls++;
        for (int i = 0; i < a.length; i++) squares += a[i] * a[i];
        return sum + squares;
    }

    static int counter(int[] a) {
        int sum = 0;
        int squares = 0;
        int j = -1;
        try {
            for (int i = 0; i < a.length; i++) sum += a[i];
            for (j = 0; j < a.length; j++) squares += a[j] * a[j];
        } catch (NullPointerException e) {
            return j;
        }
        return sum + squares;
    }

    public static void main(String[] args) {
        try {
            statement(null);
        } catch (NullPointerException e) {
            System.out.println(calls);
        }
        System.out.println(counter(null));
    }
}
