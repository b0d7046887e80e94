// A work object's constructor reads a final field that had no value yet, so making the object again gives another.
package remadeworkobject;

public class RemadeWorkObject {
    static final class Scaler {
        final int factor = FACTOR;
        int value;

        void set(int next) {
            value = next;
        }

        int scaled() {
            return value * factor;
        }
    }

    static final Scaler SCALER = new Scaler();
    static final int FACTOR = "hello".length();

    static int total() {
        int total = 0;
        for (int i = 0; i < 400; i++) {
            SCALER.set(i);
            total += SCALER.scaled();
        }
        return total;
    }

    public static void main(String[] args) {
        System.out.println(total());
    }
}
