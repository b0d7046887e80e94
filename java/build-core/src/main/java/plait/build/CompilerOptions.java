package plait.build;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** A build's options for javac, sorted by what they mean for a second compilation of a few files. */
public final class CompilerOptions {
    /** They judge the user's text, or say where files go and which are compiled. Plait has its own say on those. */
    private static final Pattern DROPPED = Pattern.compile(
            "-(Werror|Xlint|Xdoclint|Xplugin:\\s*ErrorProne|Xep|implicit:|Xprefer:|XDrawDiagnostics).*"
                    + "|-(verbose|deprecation|nowarn|d|s|h|sourcepath|Xstdout|Xmaxerrs|Xmaxwarns)"
                    + "|--(source-path|module-version)",
            Pattern.DOTALL);

    private static final Pattern PROCESSING =
            Pattern.compile("-(proc:|A|Xplugin:|processor|-processor).*", Pattern.DOTALL);

    private static final List<String> TAKE_A_VALUE = Arrays.asList(("-d -s -h -sourcepath --source-path -Xstdout"
                    + " -Xmaxerrs -Xmaxwarns --module-version -processor -processorpath --processor-path"
                    + " --processor-module-path -cp -classpath --class-path -p --module-path --patch-module"
                    + " --release -source --source -encoding")
            .split(" "));

    /** Those that shape the class files. */
    final List<String> plain = new ArrayList<>();

    /** Those that start and steer annotation processors and the compiler's plugins. */
    final List<String> processing = new ArrayList<>();

    /** The {@code -J} options and argument files, which no argument file may hold. */
    final List<String> launcher = new ArrayList<>();

    final List<Path> classPath = new ArrayList<>();
    final List<Path> modulePath = new ArrayList<>();
    final Map<String, List<Path>> patches = new HashMap<>();

    private final List<String> all;
    private final Path folder;
    private String release;
    private String source;
    private String encoding;

    /** Relative paths count from {@code folder}. */
    public CompilerOptions(List<String> arguments, Path folder) {
        this.all = arguments;
        this.folder = folder;
        for (Iterator<String> rest = arguments.iterator(); rest.hasNext(); ) {
            String argument = rest.next();
            String[] parts = argument.startsWith("--") ? argument.split("=", 2) : new String[] {argument};
            if (!TAKE_A_VALUE.contains(parts[0])) {
                add(argument);
            } else if (parts.length > 1 || rest.hasNext()) {
                add(parts[0], parts.length > 1 ? parts[1] : rest.next());
            }
        }
    }

    private void add(String... option) {
        String name = option[0];
        String value = option[option.length - 1];
        if (name.matches("-cp|-classpath|--class-path")) {
            classPath.addAll(paths(value));
        } else if (name.matches("-p|--module-path")) {
            modulePath.addAll(paths(value));
        } else if (name.equals("--patch-module")) {
            int split = value.indexOf('=');
            patches.put(value.substring(0, Math.max(split, 0)), paths(value.substring(split + 1)));
        } else if (name.startsWith("-J") || name.startsWith("@")) {
            launcher.add(name);
        } else if (!name.isEmpty() && !DROPPED.matcher(name).matches()) {
            (PROCESSING.matcher(name).matches() ? processing : plain).addAll(Arrays.asList(option));
            release = name.equals("--release") ? value : release;
            source = name.matches("--?source") ? value : source;
            encoding = name.equals("-encoding") ? value : encoding;
        }
    }

    private List<Path> paths(String list) {
        List<Path> paths = new ArrayList<>();
        for (String entry : list.split(File.pathSeparator)) {
            if (!entry.isEmpty()) {
                paths.add(folder.resolve(entry));
            }
        }
        return paths;
    }

    /** The language level. Where the build names none, the oldest is safe. */
    public int release() throws Failure {
        String level = release != null ? release : source;
        try {
            return level == null ? Compilation.OLDEST_RELEASE : Integer.parseInt(level.replaceFirst("^1\\.", ""));
        } catch (NumberFormatException cause) {
            throw new Failure("The compiler's release is " + level + ", which is no number");
        }
    }

    Optional<String> encoding() {
        return Optional.ofNullable(encoding);
    }

    boolean mayRunProcessors() {
        return !processing.contains("-proc:none") || processing.stream().anyMatch(it -> it.startsWith("-Xplugin:"));
    }

    /** Whether class files will lack the name of their source file. */
    boolean omitsSourceNames() {
        return plain.stream().anyMatch(it -> it.startsWith("-g:"))
                && plain.stream().noneMatch(it -> it.startsWith("-g:") && it.contains("source"));
    }

    /** Every option, a line each. */
    @Override
    public String toString() {
        return String.join("\n", all);
    }
}
