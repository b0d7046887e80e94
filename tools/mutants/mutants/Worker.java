package mutants;

import java.io.EOFException;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import mutants.judge.Toolbox;
import mutants.run.Runner;

/** A long-lived JVM that does tasks. It reads each from standard input, and writes its answer to standard output. */
public final class Worker {
    /** Work that can be sent to a worker. */
    interface Task<T extends Serializable> extends Serializable {
        T run(Toolbox tools);
    }

    /** A task's result, or why the worker cannot start. After the last answer the worker ends. */
    record Answer(Serializable result, String error, boolean isLast) implements Serializable {}

    private Worker() {}

    /** Takes the {@code transform} program and a scratch folder. */
    public static void main(String[] args) throws IOException, ClassNotFoundException {
        ProcessHandle.current().parent().ifPresent(parent -> parent.onExit()
                .thenRun(() -> Runtime.getRuntime().halt(1)));
        PrintStream out = System.out;
        System.setOut(System.err);
        try {
            Toolbox tools = null;
            while (!Runner.hasStrayThread()) {
                Task<?> task = (Task<?>) new ObjectInputStream(System.in).readObject();
                tools = tools != null ? tools : new Toolbox(Path.of(args[0]), Path.of(args[1]), ownClasses());
                Serializable result = task.run(tools);
                send(out, new Answer(result, null, Runner.hasStrayThread()));
            }
        } catch (IllegalArgumentException | UncheckedIOException e) {
            send(out, new Answer(null, Main.describe(e), true));
        } catch (EOFException e) {
            // There are no more tasks.
        } catch (RuntimeException | Error e) {
            e.printStackTrace();
        }
        Runtime.getRuntime().halt(0);
    }

    static void send(OutputStream stream, Serializable object) throws IOException {
        ObjectOutputStream out = new ObjectOutputStream(stream);
        out.writeObject(object);
        out.flush();
    }

    /** The folder of this tool's classes. */
    static Path ownClasses() {
        return Path.of(System.getProperty("java.class.path")).toAbsolutePath().normalize();
    }
}
