package plait.build;

import java.util.function.Consumer;

/** The build tool's log. */
public final class Log {
    final Consumer<String> debug;
    final Consumer<String> info;
    final Consumer<String> warning;
    final Consumer<String> error;

    public Log(Consumer<String> debug, Consumer<String> info, Consumer<String> warning, Consumer<String> error) {
        this.debug = debug;
        this.info = info;
        this.warning = warning;
        this.error = error;
    }

    /** For a step whose failure does not fail the build. */
    Log withErrorsAsWarnings() {
        return new Log(debug, info, warning, warning);
    }
}
