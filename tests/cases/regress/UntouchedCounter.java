// A loop could count in a field but never does, and another thread sets that field meanwhile, which is no race.
package untouchedcounter;

public class UntouchedCounter {
    int zeros;

    void search(int rounds) {
        for (int i = 0; i < 400; i++) {
            int value = i;
            for (int j = 0; j < rounds; j++) {
                value = value * 31 + j | 1;
            }
            if (value == 0) {
                zeros++;
            }
        }
    }

    public static void main(String[] args) throws InterruptedException {
        new UntouchedCounter().search(1);
        UntouchedCounter counter = new UntouchedCounter();
        Thread searcher = new Thread(() -> counter.search(400_000));
        searcher.start();
        Thread.sleep(30);
        counter.zeros = 77;
        searcher.join();
        System.out.println(counter.zeros);
    }
}
