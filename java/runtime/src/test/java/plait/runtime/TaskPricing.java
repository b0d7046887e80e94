package plait.runtime;

/** Short calls are left alone, and long ones are shared. */
final class TaskPricing {
    private TaskPricing() {}

    public static void main(String[] args) {
        for (int call = 0; call < 1000; call++) {
            Run run = Run.sized(1, call % 5);
            if (Run.isFast(run)) {
                Task.open(run, Task.READS_ONLY).close();
            }
            Run.end(run);
        }
        Check.that(!Check.poolHasStarted(), "short calls start no thread");
        aLongCallIsShared();
    }

    /** The loop ends only because the task begins to split. */
    private static void aLongCallIsShared() {
        Task task = Task.open(Run.sized(4, 0), Task.READS_ONLY);
        try {
            Check.that(!task.splits(), "an unknown call starts alone");
            for (long call = 0; !task.splits(); call++) {
                Check.that(call < Integer.MAX_VALUE, "a long call splits");
            }
            Check.equal(6765L, Tasks.fibonacci(task, 20), "the result");
        } finally {
            task.close();
        }
        Check.that(Check.poolHasStarted(), "a long call starts the pool");
    }
}
