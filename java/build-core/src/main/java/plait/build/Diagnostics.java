package plait.build;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Logs the program's messages at their own level, and in Maven's form, {@code File.java:[7,9] message},
 * which editors and build servers link to the source. A line that is not understood is logged as it is.
 */
final class Diagnostics {
    private static final Pattern TITLE = Pattern.compile("([a-z]+)(\\[[\\w-]+\\])?: (.*)");
    private static final Pattern PLACE = Pattern.compile(" +--> (.+):(\\d+):(\\d+)");

    private Diagnostics() {}

    /** Returns the errors, a line each. */
    static List<String> relay(List<String> lines, Log log) {
        List<String> errors = new ArrayList<>();
        Consumer<String> level = log.info;
        for (int i = 0; i < lines.size(); i++) {
            Matcher title = TITLE.matcher(lines.get(i));
            if (lines.get(i).isEmpty()) {
                level = log.info;
            } else if (!title.matches()) {
                level.accept(lines.get(i));
            } else {
                Matcher place = PLACE.matcher(i + 1 < lines.size() ? lines.get(i + 1) : "");
                String message = title.group(3) + (title.group(2) == null ? "" : " " + title.group(2));
                if (place.matches()) {
                    message = place.group(1) + ":[" + place.group(2) + "," + place.group(3) + "] " + message;
                    i++;
                }
                if (title.group(1).equals("error")) {
                    errors.add(message);
                }
                levelOf(title.group(1), log).accept(message);
                // Only a message with a place goes on, with the source lines.
                level = place.matches() ? levelOf(title.group(1), log) : log.info;
            }
        }
        return errors;
    }

    private static Consumer<String> levelOf(String label, Log log) {
        return label.equals("error") ? log.error : label.equals("warning") ? log.warning : log.info;
    }
}
