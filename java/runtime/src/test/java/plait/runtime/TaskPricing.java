package plait.runtime;

/** Short calls are left alone, and long ones are shared. */
final class TaskPricing {
    private TaskPricing() {}

    public static void main(String[] args) {
        shortCallsAreTimedEverMoreRarely();
        Check.that(!Check.poolHasStarted(), "short calls start no thread");
        aLongCallIsShared();
    }

    private static void shortCallsAreTimedEverMoreRarely() {
        int timed = 0;
        for (int call = 0; call < 2_000_000; call++) {
            if (Task.pays(1, call % 5)) {
                timed++;
                TaskHistory.recordShort(1, call % 5);
            }
        }
        Check.that(timed < 100, "few of many short calls are timed, not " + timed);
        Check.that(Task.pays(1, 5), "a larger call is timed");
        Check.that(Task.pays(2, 0), "another site is timed");
        timed = 0;
        for (int size = 0; size < 2_000_000; size++) {
            if (Task.pays(3, size)) {
                timed++;
                TaskHistory.recordShort(3, size);
            }
        }
        Check.that(timed < 200, "sizes that keep growing are rarely timed, not " + timed);
    }

    /** The loop ends only because the task begins to split. */
    private static void aLongCallIsShared() {
        Task task = Task.open(4, 0, Task.READS_ONLY);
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
