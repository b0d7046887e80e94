// What is set along with a best value can throw, and the loop's body catches that and goes on.
package caughtfollower;

public class CaughtFollower {
    static String keepsOlderRatio() {
        int best = -1;
        int ratio = -1;
        for (int i = 0; i < 400; i++) {
            try {
                if (i > best) {
                    best = i;
                    ratio = 1000 / (i < 50 ? i + 1 : 0);
                }
            } catch (ArithmeticException e) {
                continue;
            }
        }
        return best + " " + ratio;
    }

    static String countsFailures(int[] scores) {
        int best = -1;
        int ratio = -1;
        int failures = 0;
        for (int i = 0; i < scores.length; i++) {
            try {
                if (scores[i] > best) {
                    best = scores[i];
                    ratio = 1000 / scores[i];
                }
            } catch (ArithmeticException e) {
                failures++;
            }
        }
        return best + " " + ratio + " " + failures;
    }

    public static void main(String[] args) {
        int[] scores = new int[400];
        scores[0] = 50;
        System.out.println(keepsOlderRatio());
        System.out.println(countsFailures(scores));
    }
}
