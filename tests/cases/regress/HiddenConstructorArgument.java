// A work object was made from a local whose name means another variable where the loop stands.
package hiddenconstructorargument;

public class HiddenConstructorArgument {
    static final class Scaler {
        final int factor;
        int value;

        Scaler(int factor) {
            this.factor = factor;
        }

        void set(int next) {
            value = next;
        }

        int scaled() {
            return value * factor;
        }
    }

    static int total(int factor) {
        final Scaler scaler = new Scaler(factor);
        class Summer {
            int sum(int factor) {
                int sum = factor;
                for (int i = 0; i < 400; i++) {
                    scaler.set(i);
                    sum += scaler.scaled();
                }
                return sum;
            }
        }
        return new Summer().sum(9);
    }

    public static void main(String[] args) {
        System.out.println(total(2));
    }
}
