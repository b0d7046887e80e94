import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Compares a source tree with its transformed self. */
final class Comparison {
    /** A tree of sources, and the folder for its classes. */
    record Side(Path sources, Path classes) {
        List<String> files() throws IOException {
            if (!Files.isDirectory(sources)) {
                throw new IOException(sources + " is not a folder");
            }
            try (Stream<Path> all = Files.walk(sources)) {
                return all.map(file -> sources.relativize(file).toString())
                        .filter(name -> name.endsWith(".java"))
                        .sorted()
                        .toList();
            }
        }

        ClassFile read(String className) throws IOException {
            return new ClassFile(classes.resolve(className.replace('.', '/') + ".class"));
        }
    }

    final List<String> faults = new ArrayList<>();
    final Map<String, Integer> counts = new LinkedHashMap<>();

    private final Side original;
    private final Side output;
    private final List<Path> needed;
    private final List<String> options;

    Comparison(Side original, Side output, List<Path> needed, List<String> options) {
        this.original = original;
        this.output = output;
        this.needed = needed;
        this.options = options;
        List.of("classes", "serialisable", "warnings").forEach(name -> counts.put(name, 0));
    }

    void run() throws IOException {
        Build before = buildOriginal();
        Set<String> gone = new TreeSet<>(original.files());
        List<String> changed = new ArrayList<>();
        for (String file : output.files()) {
            boolean isNew = !gone.remove(file);
            if (isNew || Files.mismatch(original.sources.resolve(file), output.sources.resolve(file)) >= 0) {
                changed.add(file);
            }
        }
        gone.forEach(file -> faults.add(file + " is missing"));

        // The original's classes stand for the files that did not change.
        Build after = Build.run(output.sources, changed, pathWith(original.classes), options, output.classes);
        after.errors().forEach(error -> faults.add("does not compile: " + error));
        if (after.errors().isEmpty()) {
            compareWarnings(before.warnings(), after.warnings());
            compareClasses(before.products(), after.products(), Set.copyOf(changed));
        }
    }

    private Build buildOriginal() throws IOException {
        Path index = original.classes.resolve("build.tsv");
        if (Files.exists(index)) {
            return Build.read(index);
        }
        Build build = Build.run(original.sources, original.files(), needed, options, original.classes);
        if (!build.errors().isEmpty()) {
            throw new IOException(original.sources + " does not compile: " + build.errors().get(0));
        }
        build.write(index);
        return build;
    }

    /** No file may have more warnings of a kind than it had. */
    private void compareWarnings(List<Build.Message> before, List<Build.Message> after) {
        counts.put("warnings", after.size());
        Map<String, List<Build.Message>> known = byFileAndKind(before);
        byFileAndKind(after).forEach((key, now) -> {
            List<Build.Message> then = known.getOrDefault(key, List.of());
            if (now.size() > then.size()) {
                // Plait may have written the line, or only copied one that had the warning already.
                List<String> lines = then.stream().map(Build.Message::code).collect(Collectors.toList());
                Optional<Build.Message> written = now.stream().filter(it -> !lines.contains(it.code())).findFirst();
                Build.Message example = written
                        .or(() -> now.stream().filter(it -> !lines.remove(it.code())).findFirst())
                        .orElseThrow();
                String how = written.isPresent() ? "new" : "copied";
                faults.add("%s warning, %d for %d: %s".formatted(how, now.size(), then.size(), example));
            }
        });
    }

    private static Map<String, List<Build.Message>> byFileAndKind(List<Build.Message> warnings) {
        return warnings.stream().collect(
                Collectors.groupingBy(it -> it.file() + '\t' + it.kind(), LinkedHashMap::new, Collectors.toList()));
    }

    private void compareClasses(List<Build.Product> before, List<Build.Product> after, Set<String> changed)
            throws IOException {
        Set<String> unmatched = before.stream()
                .filter(it -> changed.contains(it.file()))
                .map(Build.Product::className)
                .collect(Collectors.toCollection(TreeSet::new));
        try (URLClassLoader oldLoader = loader(pathWith(original.classes));
                URLClassLoader newLoader = loader(pathWith(output.classes, original.classes))) {
            for (Build.Product product : after) {
                String name = product.className();
                boolean existed = unmatched.remove(name);
                Class<?> type = link(name, newLoader, existed ? oldLoader : null);
                ClassFile file = output.read(name);
                if (existed) {
                    compareSurfaces(original.read(name), file, type);
                } else if (Surface.isVisible(file) && Files.exists(original.sources.resolve(product.file()))) {
                    faults.add("the class " + name + " is new");
                }
            }
        }
        unmatched.forEach(name -> faults.add("the class " + name + " is missing"));
    }

    /** Loads and verifies a class. Failing to is a fault, unless its original fails too. */
    private Class<?> link(String name, ClassLoader loader, ClassLoader originalLoader) {
        try {
            Class<?> type = verified(name, loader);
            counts.merge("classes", 1, Integer::sum);
            return type;
        } catch (ClassNotFoundException | LinkageError failure) {
            if (originalLoader == null || verifies(name, originalLoader)) {
                faults.add(name + " does not verify: " + Build.oneLine(failure.toString().split("Current Frame")[0]));
            }
            return null;
        }
    }

    private static boolean verifies(String name, ClassLoader loader) {
        try {
            verified(name, loader);
            return true;
        } catch (ClassNotFoundException | LinkageError failure) {
            return false;
        }
    }

    /** HotSpot links a class, and so verifies it, before it lists its members. No initialiser runs. */
    private static Class<?> verified(String name, ClassLoader loader) throws ClassNotFoundException {
        Class<?> type = Class.forName(name, false, loader);
        type.getDeclaredConstructors();
        return type;
    }

    /** A class that did not load, whose {@code type} is null, is taken to be serialisable. */
    private void compareSurfaces(ClassFile before, ClassFile after, Class<?> type) {
        boolean hasDefaultUid = type == null || Surface.hasDefaultUid(before, type);
        counts.merge("serialisable", hasDefaultUid ? 1 : 0, Integer::sum);
        Set<String> then = Surface.of(before, hasDefaultUid);
        Set<String> now = Surface.of(after, hasDefaultUid);
        then.stream().filter(line -> !now.contains(line)).forEach(line -> faults.add(after.name + " loses " + line));
        now.stream().filter(line -> !then.contains(line)).forEach(line -> faults.add(after.name + " gains " + line));
    }

    private List<Path> pathWith(Path... first) {
        return Stream.concat(Stream.of(first), needed.stream()).toList();
    }

    private static URLClassLoader loader(List<Path> path) throws IOException {
        URL[] urls = new URL[path.size()];
        for (int i = 0; i < urls.length; i++) {
            urls[i] = path.get(i).toUri().toURL();
        }
        return new URLClassLoader(urls, ClassLoader.getPlatformClassLoader());
    }
}
