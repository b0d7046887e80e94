package everyday;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import support.Samples;

/** Takes lines from an iterator, parses them with a regular expression, and formats them into a `StringBuilder`. */
public class AccessLog implements Supplier<Object> {
    private static final Pattern REQUEST =
            Pattern.compile("(\\w+) \\[(\\d+)-(\\d+)-(\\d+)] \"(GET|POST) (\\S+)\" (\\d{3}) (\\d+)");

    final List<String> lines = new ArrayList<>();

    public AccessLog() {
        Random random = new Random(1);
        for (String text : Samples.texts(5000, 4, 1)) {
            String[] words = text.split(" ", 2);
            LocalDate day = LocalDate.ofYearDay(2024, 1 + random.nextInt(366));
            String request = "\"GET /" + words[1].replace(' ', '/') + "\"";
            String status = random.nextInt(50) == 0 ? "-" : "200";
            lines.add(words[0] + " [" + day + "] " + request + " " + status + " " + random.nextInt(900_000));
        }
    }

    static String describe(String line) {
        Matcher request = REQUEST.matcher(line);
        if (!request.matches()) {
            return "unreadable: " + line;
        }
        LocalDate day = LocalDate.of(
                Integer.parseInt(request.group(2)),
                Integer.parseInt(request.group(3)),
                Integer.parseInt(request.group(4)));
        double kilobytes = Long.parseLong(request.group(8)) / 1024.0;
        String user = request.group(1);
        String path = request.group(6);
        return String.format(Locale.ROOT, "%-9s %-10s %8.1f kB %s", day.getDayOfWeek(), user, kilobytes, path);
    }

    static String report(Iterator<String> lines) {
        StringBuilder report = new StringBuilder();
        while (lines.hasNext()) {
            String line = lines.next();
            report.append(describe(line)).append('\n');
        }
        return report.toString();
    }

    @Override
    public Object get() {
        return report(lines.iterator());
    }
}
