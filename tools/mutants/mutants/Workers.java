package mutants;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Hands tasks to worker JVMs, and replaces a worker that a mutant has spoilt. */
final class Workers {
    private static final List<String> JVM_OPTIONS = List.of(
            "-XX:+UseSerialGC",
            "-Xms1200m",
            "-Xmn800m",
            "-Xmx1600m",
            "-Xss8m",
            "-XX:TieredStopAtLevel=1",
            "-XX:ReservedCodeCacheSize=200m",
            // The JVM's own messages would otherwise depend on variable names and on the compiler.
            "-XX:-ShowCodeDetailsInExceptionMessages",
            "-XX:-OmitStackTraceInFastThrow",
            // Standard output carries the answers.
            "-XX:+DisplayVMOutputToStderr",
            "-Xlog:disable");

    private final Path transform;
    private final Path scratch;
    private final ExecutorService threads;
    private final Queue<Process> idle = new ConcurrentLinkedQueue<>();

    Workers(int count, Path transform, Path scratch) {
        this.transform = transform;
        this.scratch = scratch;
        threads = Executors.newFixedThreadPool(count);
    }

    /** The task's result, from the store if an earlier run has left it under this key. */
    <T extends Serializable> Future<T> submit(Store store, String key, Worker.Task<T> task) {
        return threads.submit(() -> {
            T result = store.get(key);
            if (result == null) {
                result = ask(task);
                store.put(key, result);
            }
            return result;
        });
    }

    @SuppressWarnings("unchecked")
    private <T extends Serializable> T ask(Worker.Task<T> task) throws IOException, ClassNotFoundException {
        Process worker = idle.poll();
        worker = worker != null ? worker : start();
        Worker.Answer answer;
        try {
            Worker.send(worker.getOutputStream(), task);
            answer = (Worker.Answer) new ObjectInputStream(worker.getInputStream()).readObject();
        } catch (IOException e) {
            String work = task instanceof Block block ? " on seeds " + block.first() + ".." + block.end() : "";
            throw new IOException("a worker ended" + work, e);
        }
        if (!answer.isLast()) {
            idle.add(worker);
        }
        if (answer.error() != null) {
            throw new IllegalArgumentException(answer.error());
        }
        return (T) answer.result();
    }

    private Process start() throws IOException {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(JVM_OPTIONS);
        command.addAll(List.of("-cp", Worker.ownClasses().toString(), Worker.class.getName(), transform.toString()));
        command.add(Files.createTempDirectory(scratch, "worker").toString());
        return new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
    }

    void close() {
        threads.shutdownNow();
        for (ProcessHandle worker : ProcessHandle.current().children().toList()) {
            worker.destroyForcibly();
            worker.onExit().join();
        }
    }
}
