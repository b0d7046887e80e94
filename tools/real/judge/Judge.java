import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * Says whether javac and the JVM can tell a transformed tree from its original. It needs only the JDK.
 *
 * <p>The original's classes are compiled only if their folder does not hold them yet. Of the output, the
 * files that differ are compiled. Each line of the answer starts with a word and a tab: {@code fault},
 * {@code count}, {@code error} if there is no verdict, and at last {@code end}. The exit status is 1 after
 * a fault and 2 after an error.
 *
 * <p>With no arguments, each line of standard input is a request, with tabs between its arguments.
 */
public final class Judge {
    private static final String USAGE =
            "usage: Judge ORIGINAL ORIGINAL_CLASSES OUTPUT OUTPUT_CLASSES CLASS_PATH [JAVAC_OPTION...]";

    private Judge() {}

    public static void main(String[] arguments) throws IOException {
        if (arguments.length > 0) {
            System.exit(answer(List.of(arguments)));
        }
        BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        System.exit(requests.lines().mapToInt(line -> answer(List.of(line.split("\t", -1)))).max().orElse(0));
    }

    private static int answer(List<String> request) {
        int status;
        try {
            Comparison comparison = parse(request);
            comparison.run();
            comparison.faults.forEach(fault -> System.out.println("fault\t" + fault));
            comparison.counts.forEach((name, count) -> System.out.println("count\t" + name + '\t' + count));
            status = comparison.faults.isEmpty() ? 0 : 1;
        } catch (IOException | IllegalArgumentException failure) {
            System.out.println("error\t" + Build.oneLine(failure.toString()));
            status = 2;
        }
        System.out.println("end\t");
        return status;
    }

    private static Comparison parse(List<String> request) {
        if (request.size() < 5) {
            throw new IllegalArgumentException(USAGE);
        }
        Stream<String> entries = Stream.of(request.get(4).split(File.pathSeparator));
        return new Comparison(
                new Comparison.Side(Path.of(request.get(0)), Path.of(request.get(1))),
                new Comparison.Side(Path.of(request.get(2)), Path.of(request.get(3))),
                entries.filter(entry -> !entry.isEmpty()).map(Path::of).toList(),
                request.subList(5, request.size()));
    }
}
