// A lambda holds a loop that is forked, and a guard asks for its summary, which a second transform must not change.
package forkinsummarisedlambda;

public class ForkInSummarisedLambda {
    interface Search {
        void run();
    }

    int zeros;

    void searchTwice(int rounds) {
        Search search = () -> {
            for (int i = 0; i < 400; i++) {
                int value = i;
                for (int j = 0; j < rounds; j++) {
                    value = value * 31 + j;
                }
                if (value == 0) {
                    zeros++;
                }
            }
        };
        search.run();
        search.run();
    }

    public static void main(String[] args) {
        ForkInSummarisedLambda counter = new ForkInSummarisedLambda();
        counter.searchTwice(1);
        System.out.println(counter.zeros);
    }
}
