import java.io.File;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/** One run of javac under {@code -Xlint:all}: the classes and the messages, each with its source file. */
record Build(List<Product> products, List<Message> warnings, List<Message> errors) {
    record Product(String file, String className) {}

    /** {@code kind} is javac's key for the message, and {@code code} the line that it points at. */
    record Message(String file, String kind, String line, String text, String code) {
        @Override
        public String toString() {
            return "%s:%s: %s (%s) at `%s`".formatted(file, line, text, kind, code);
        }
    }

    private static final JavaCompiler JAVAC = ToolProvider.getSystemJavaCompiler();

    /** Compiles the files of a tree, which are named relative to it. */
    static Build run(Path tree, List<String> files, List<Path> classPath, List<String> options, Path classes)
            throws IOException {
        Build build = new Build(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        Files.createDirectories(classes);
        if (files.isEmpty()) {
            return build;
        }
        // The empty output folder keeps an empty class path from meaning the current folder.
        String path = classPath.stream().map(entry -> entry + File.pathSeparator).collect(Collectors.joining());
        List<String> all = new ArrayList<>(options);
        all.addAll(List.of("-Xlint:all", "-Xmaxwarns", "1000000", "-proc:none", "-sourcepath", ""));
        all.addAll(List.of("-cp", path + classes, "-d", classes.toString()));
        DiagnosticCollector<JavaFileObject> said = new DiagnosticCollector<>();
        StringWriter crash = new StringWriter();
        try (StandardJavaFileManager standard = JAVAC.getStandardFileManager(said, Locale.ROOT, null)) {
            Map<FileObject, String> names = new HashMap<>();
            List<JavaFileObject> units = new ArrayList<>();
            for (String file : files) {
                JavaFileObject unit = standard.getJavaFileObjects(tree.resolve(file)).iterator().next();
                names.put(unit, file);
                units.add(unit);
            }
            JavaFileManager noting = new ForwardingJavaFileManager<JavaFileManager>(standard) {
                @Override
                public JavaFileObject getJavaFileForOutput(
                        Location place, String className, JavaFileObject.Kind kind, FileObject source)
                        throws IOException {
                    build.products.add(new Product(names.get(source), className));
                    return super.getJavaFileForOutput(place, className, kind, source);
                }
            };
            boolean succeeded = JAVAC.getTask(crash, noting, said, all, null, units).call();
            build.sort(said.getDiagnostics(), tree, names);
            if (!succeeded && build.errors.isEmpty()) {
                build.errors.add(new Message("", "crash", "0", oneLine(crash.toString()), ""));
            }
        }
        return build;
    }

    private void sort(List<Diagnostic<? extends JavaFileObject>> said, Path tree, Map<FileObject, String> names)
            throws IOException {
        Map<String, List<String>> texts = new HashMap<>();
        for (Diagnostic<? extends JavaFileObject> diagnostic : said) {
            String file = names.getOrDefault(diagnostic.getSource(), "");
            int line = (int) diagnostic.getLineNumber();
            if (!file.isEmpty() && !texts.containsKey(file)) {
                texts.put(file, Files.readAllLines(tree.resolve(file), StandardCharsets.ISO_8859_1));
            }
            List<String> lines = texts.getOrDefault(file, List.of());
            String code = line > 0 && line <= lines.size() ? oneLine(lines.get(line - 1)) : "";
            String text = oneLine(diagnostic.getMessage(Locale.ROOT));
            Message message = new Message(file, diagnostic.getCode(), String.valueOf(line), text, code);
            if (diagnostic.getKind() == Diagnostic.Kind.ERROR) {
                errors.add(message);
            } else if (diagnostic.getKind() != Diagnostic.Kind.NOTE) {
                warnings.add(message);
            }
        }
    }

    static String oneLine(String text) {
        return text.strip().replaceAll("\\s+", " ").replaceAll("[^ -~]", "?");
    }

    /** Keeps a build that had no errors. */
    void write(Path index) throws IOException {
        List<String> lines = new ArrayList<>();
        products.forEach(it -> lines.add(it.file + '\t' + it.className));
        warnings.forEach(it -> lines.add(String.join("\t", it.file, it.kind, it.line, it.text, it.code)));
        Files.move(Files.write(Files.createTempFile(index.getParent(), "index", ".part"), lines), index);
    }

    static Build read(Path index) throws IOException {
        Build build = new Build(new ArrayList<>(), new ArrayList<>(), List.of());
        for (String line : Files.readAllLines(index)) {
            String[] parts = line.split("\t", -1);
            if (parts.length == 2) {
                build.products.add(new Product(parts[0], parts[1]));
            } else {
                build.warnings.add(new Message(parts[0], parts[1], parts[2], parts[3], parts[4]));
            }
        }
        return build;
    }
}
