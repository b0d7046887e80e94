// A thread counts the requests to stop it, and finishes its table with the request still pending.
package lighthouselog;

import java.util.Arrays;

public final class LighthouseLog extends Thread {
    private int stopRequests;
    private final long[] beams = new long[2];

    @Override
    public void interrupt() {
        stopRequests++;
        super.interrupt();
    }

    private static long sweep(int steps) {
        long x = steps;
        for (int step = 0; step < steps; step++) {
            x = x * 6364136223846793005L + step ^ x >>> 21;
        }
        return x;
    }

    static void tabulate(int[] steps, long[] beams) {
        for (int i = 0; i < beams.length; i++) {
            beams[i] = sweep(steps[i]);
        }
    }

    @Override
    public void run() {
        interrupt();
        for (int night = 0; night < 8; night++) {
            tabulate(new int[] {8_000_000, 30_000_000}, beams);
        }
    }

    public static void main(String[] args) throws InterruptedException {
        // The JDK's class loader calls interrupt() on an interrupted thread, so the support is loaded first.
        new LighthouseLog().run();
        LighthouseLog keeper = new LighthouseLog();
        keeper.start();
        keeper.join();
        System.out.println("stop requests " + keeper.stopRequests + " " + Arrays.toString(keeper.beams));
    }
}
