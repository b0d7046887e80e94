package plait.build;

import java.io.IOException;
import java.util.Collections;
import java.util.List;

/** A failure whose message is written for the user. */
public final class Failure extends IOException {
    private static final long serialVersionUID = 1;

    private final boolean inSources;
    private final String errors;

    public Failure(String summary) {
        this(summary, false, Collections.emptyList());
    }

    Failure(String summary, boolean inSources, List<String> errors) {
        super(summary);
        this.inSources = inSources;
        this.errors = errors.stream().map(System.lineSeparator()::concat).reduce("", String::concat);
    }

    /** Whether the user's sources are at fault, and not the settings or the machine. */
    public boolean isInSources() {
        return inSources;
    }

    /** The message, with the errors that have been logged already. */
    public String inFull() {
        return getMessage() + (errors.isEmpty() ? "" : ":" + errors);
    }

    /** Any other exception's message means little without its class. */
    public static String describe(Throwable cause) {
        return cause instanceof Failure ? cause.getMessage() : cause.toString();
    }
}
