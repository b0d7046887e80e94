package mutants.source;

import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.Trees;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import javax.tools.Diagnostic;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;

/** Runs javac in this JVM on many programs at once, each in a package of its own, and tells their results apart. */
public final class Javac {
    /** A package's files, and the release to compile them at. */
    public record Job(String name, String release, Map<String, String> files) {
        public static Job of(Mutant mutant, Map<String, String> files) {
            return new Job(mutant.packageName(), mutant.program().release(), files);
        }
    }

    /** An error or a warning: javac's key for its kind, and its text with the line that it is about. */
    public record Message(String code, String text) {}

    /** What became of a job. */
    public static final class Result {
        /** The first error, or null. */
        public Message error;

        public final List<Message> warnings = new ArrayList<>();

        /** By path; filled by {@link #parse} and {@link #attribute}. */
        public final Map<String, Node> trees = new TreeMap<>();

        /** By binary name; filled by {@link #compile}. */
        public final Map<String, byte[]> classes = new TreeMap<>();
    }

    private enum Goal {
        PARSE,
        ATTRIBUTE,
        COMPILE
    }

    private static final List<String> OPTIONS = List.of(
            "-proc:none",
            "-implicit:none",
            "-Xmaxerrs",
            "1000000",
            "-Xmaxwarns",
            "1000000",
            // One program's error must not hide another's.
            "-XDshould-stop.ifError=FLOW",
            // Linking a concatenation costs more than running a mutant.
            "-XDstringConcat=inline");

    private final JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    private final Map<String, StandardJavaFileManager> managers = new HashMap<>();
    private final List<Path> classpath;

    public Javac(List<Path> classpath) {
        this.classpath = classpath;
    }

    public Map<String, Result> parse(List<Job> jobs) {
        return run(jobs, Goal.PARSE);
    }

    /** Gives trees with types, and finds every error but those of the JVM's limits. */
    public Map<String, Result> attribute(List<Job> jobs) {
        return run(jobs, Goal.ATTRIBUTE);
    }

    /** Gives classes, and the warnings of {@code -Xlint:all}. */
    public Map<String, Result> compile(List<Job> jobs) {
        return run(jobs, Goal.COMPILE);
    }

    /** The trees of a program's files, by path. */
    public Map<String, Node> parse(Program program) {
        return parse(List.of(new Job(Program.PACKAGE, "", program.files()))).get(Program.PACKAGE).trees;
    }

    private Map<String, Result> run(List<Job> jobs, Goal goal) {
        Map<String, List<Job>> byRelease = new TreeMap<>();
        jobs.forEach(job ->
                byRelease.computeIfAbsent(job.release, key -> new ArrayList<>()).add(job));
        Map<String, Result> results = new LinkedHashMap<>();
        byRelease.values().forEach(group -> settle(group, goal, results));
        return results;
    }

    /** javac writes no class after an error and may crash, so this repeats it without the jobs that are to blame. */
    private void settle(List<Job> jobs, Goal goal, Map<String, Result> results) {
        jobs.forEach(job -> results.put(job.name, new Result()));
        RuntimeException crash = null;
        try {
            attempt(jobs, goal, results);
        } catch (IllegalStateException e) {
            crash = e;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        List<Job> sound =
                jobs.stream().filter(job -> results.get(job.name).error == null).toList();
        if (sound.size() < jobs.size()) {
            if (!sound.isEmpty() && (crash != null || goal == Goal.COMPILE)) {
                settle(sound, goal, results);
            }
        } else if (crash != null && jobs.size() == 1) {
            results.get(jobs.get(0).name).error = new Message("javac.crash", crash.toString());
        } else if (crash != null) {
            settle(jobs.subList(0, jobs.size() / 2), goal, results);
            settle(jobs.subList(jobs.size() / 2, jobs.size()), goal, results);
        }
    }

    private void attempt(List<Job> jobs, Goal goal, Map<String, Result> results) throws IOException {
        Map<URI, Source> sources = new LinkedHashMap<>();
        for (Job job : jobs) {
            job.files.forEach((path, text) -> {
                Source source = new Source(job.name, path, text, results.get(job.name));
                sources.put(source.toUri(), source);
            });
        }
        String release = jobs.get(0).release;
        List<String> options = new ArrayList<>(OPTIONS);
        options.add(goal == Goal.COMPILE ? "-Xlint:all" : "-Xlint:none");
        if (!release.isEmpty()) {
            options.addAll(List.of("--release", release));
        }
        JavacTask task = (JavacTask) compiler.getTask(
                Writer.nullWriter(), new Output(manager(release)), Javac::note, options, null, sources.values());
        if (goal == Goal.COMPILE) {
            task.generate();
            return;
        }
        Iterable<? extends CompilationUnitTree> units = task.parse();
        if (goal == Goal.ATTRIBUTE) {
            task.analyze();
        }
        for (CompilationUnitTree unit : units) {
            Source source = sources.get(unit.getSourceFile().toUri());
            if (source.result.error == null) {
                source.result.trees.put(source.path, Node.root(Trees.instance(task), unit, source.text));
            }
        }
    }

    private StandardJavaFileManager manager(String release) throws IOException {
        if (!managers.containsKey(release)) {
            StandardJavaFileManager manager =
                    compiler.getStandardFileManager(null, Locale.ROOT, StandardCharsets.UTF_8);
            manager.setLocationFromPaths(StandardLocation.CLASS_PATH, classpath);
            managers.put(release, manager);
        }
        return managers.get(release);
    }

    private static void note(Diagnostic<? extends JavaFileObject> diagnostic) {
        if (diagnostic.getSource() instanceof Source source && diagnostic.getKind() != Diagnostic.Kind.NOTE) {
            String line = source.text
                    .lines()
                    .skip(Math.max(0, diagnostic.getLineNumber() - 1))
                    .findFirst()
                    .orElse("");
            Message message =
                    new Message(diagnostic.getCode(), diagnostic.getMessage(Locale.ROOT) + "\n" + line.strip());
            if (diagnostic.getKind() != Diagnostic.Kind.ERROR) {
                source.result.warnings.add(message);
            } else if (source.result.error == null) {
                source.result.error = message;
            }
        }
    }

    private static final class Source extends SimpleJavaFileObject {
        final String path;
        final String text;
        final Result result;

        Source(String job, String path, String text, Result result) {
            super(Path.of("/", job, path).toUri(), Kind.SOURCE);
            this.path = path;
            this.text = text;
            this.result = result;
        }

        @Override
        public CharSequence getCharContent(boolean ignoreErrors) {
            return text;
        }
    }

    /** Hands each class to the result of its source. */
    private static final class Output extends ForwardingJavaFileManager<JavaFileManager> {
        Output(JavaFileManager manager) {
            super(manager);
        }

        @Override
        public JavaFileObject getJavaFileForOutput(
                Location location, String name, JavaFileObject.Kind kind, FileObject sibling) {
            return new SimpleJavaFileObject(sibling.toUri(), kind) {
                @Override
                public OutputStream openOutputStream() {
                    return new ByteArrayOutputStream() {
                        @Override
                        public void close() {
                            ((Source) sibling).result.classes.put(name, toByteArray());
                        }
                    };
                }
            };
        }
    }
}
