package plait.runtime;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/** Helpers inherit nothing, have ample stack, count as taken cores, and end. */
final class Guest {
    private static final AtomicInteger INHERITED = new AtomicInteger();

    private static final InheritableThreadLocal<String> LOCAL = new InheritableThreadLocal<String>() {
        @Override
        protected String childValue(String parent) {
            INHERITED.incrementAndGet();
            return parent;
        }
    };

    private static volatile Thread helper;
    private static volatile int depth;

    private Guest() {}

    public static void main(String[] args) throws InterruptedException {
        ClassLoader own = new ClassLoader() {};
        LOCAL.set("the program's");
        Thread.currentThread().setContextClassLoader(own);
        Thread.currentThread().setPriority(Thread.MIN_PRIORITY);
        CountDownLatch arrived = new CountDownLatch(Pool.threads() - 1);
        CountDownLatch released = new CountDownLatch(1);
        Offer offer = new Offer(() -> {
            helper = Thread.currentThread();
            depth = descend(200_000);
            arrived.countDown();
            try {
                Check.await(released);
            } catch (InterruptedException e) {
                throw new AssertionError(e);
            }
        });
        Check.equal(Pool.threads() - 1, offer.ask(1000), "helpers beside the caller");
        Check.await(arrived);
        offer.withdraw();
        Check.equal(200_000, depth, "frames on a helper's stack");
        Check.equal(0, INHERITED.get(), "thread-locals inherited");
        Check.that(helper.isDaemon() && helper.getThreadGroup().getParent() == null, "a daemon in the root group");
        Check.that(helper.getContextClassLoader() != own, "the context loader is not inherited");
        Check.equal(Thread.NORM_PRIORITY, helper.getPriority(), "the priority");
        Check.equal(0, new Offer(() -> {}).ask(1), "seats beside abandoned helpers");
        released.countDown();
        Check.eventually(() -> !Check.poolHasStarted(), "idle helpers end");
        Check.helperJoins();
        copiesShareOneCap();
        waitingKeepsAPermit();
    }

    private static void copiesShareOneCap() {
        long most = Runtime.getRuntime().maxMemory() / 20;
        Memory first = new Memory();
        Memory second = new Memory();
        Check.that(first.take(most) && !second.take(most), "two forks cannot both hold a twentieth of the heap");
        first.release();
        Check.that(second.take(most), "one can after the other");
        second.release();
    }

    private static int descend(int frames) {
        return frames == 0 ? 0 : 1 + descend(frames - 1);
    }

    /** The waiter parks once, which uses up the permit. With all cores taken, it does not spin first. */
    private static void waitingKeepsAPermit() {
        AtomicInteger looks = new AtomicInteger();
        Cores.release(-Pool.threads());
        LockSupport.unpark(Thread.currentThread());
        new Signal().await(() -> looks.incrementAndGet() > 2);
        long start = System.nanoTime();
        LockSupport.parkNanos(60_000_000_000L);
        Check.that(System.nanoTime() - start < 59_000_000_000L, "the program's permit is still there");
    }
}
