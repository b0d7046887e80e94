package mutants.source;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * The sources of one program, all in the package {@link #PACKAGE}.
 *
 * @param origin the path that it was read from
 * @param main the simple name of the class that it starts at
 * @param flags the options for {@code transform} that it asks for
 * @param files the text of each file, by a path of the form {@code STAGE/Name.java}
 */
public record Program(String origin, String main, List<String> flags, Map<String, String> files)
        implements Serializable {
    /** Stands for the package, which is named only when the program joins a batch. */
    public static final String PACKAGE = "mutant_package";

    private static final Pattern STARTS_THREADS = Pattern.compile(
            "new Thread\\b|extends Thread\\b|Thread\\.(of|startVirtual)|Executor|ForkJoin|Async\\(|[.]parallel");
    private static final Pattern READS_CLOCK =
            Pattern.compile("nanoTime|currentTimeMillis|\\.now\\(|Math\\.random|new Random\\(\\)");
    private static final Pattern TRUSTED =
            Pattern.compile("@(plait\\.annotation\\.)?(Effects|Owner|Unique|Unshared|Contexts)\\b");

    /** The files, moved into a package. */
    public Map<String, String> in(String name) {
        Map<String, String> placed = new TreeMap<>(files);
        placed.replaceAll((path, text) -> text.replace(PACKAGE, name));
        return placed;
    }

    public Program with(String path, String text) {
        Map<String, String> changed = new TreeMap<>(files);
        changed.put(path, text);
        return new Program(origin, main, flags, changed);
    }

    /** The Java release that it asks for, or the empty string. */
    public String release() {
        int at = flags.indexOf("--release");
        return at < 0 || at + 1 == flags.size() ? "" : flags.get(at + 1);
    }

    public boolean hasStage(String stage) {
        return files.keySet().stream().anyMatch(path -> path.startsWith(stage + "/"));
    }

    public boolean isStaged() {
        return hasStage("client") || hasStage("plain");
    }

    /** Whether its runs may differ by chance: it reads a clock, or an edit could give it a data race. */
    public boolean dependsOnTiming() {
        return mentions(STARTS_THREADS) || mentions(READS_CLOCK);
    }

    /** Whether it has an annotation that code which Plait does not see must obey. */
    public boolean trustsUnseenCode() {
        return mentions(TRUSTED);
    }

    public int size() {
        return files.values().stream().mapToInt(String::length).sum();
    }

    private boolean mentions(Pattern pattern) {
        return files.values().stream().anyMatch(text -> pattern.matcher(text).find());
    }
}
