package plait.build;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.objectweb.asm.tree.ModuleNode;

/**
 * Compiles some of a module's files against the classes of the rest, with the build's JDK and options.
 * It is a process of its own, so that no annotation processor can harm the build.
 */
final class Javac {
    private static final Pattern ERROR = Pattern.compile("(.+\\.java):(\\d+): error: (.*)");

    private final Compilation module;
    private final Path work;
    private final Path support;
    private final Log log;
    private final Optional<ModuleNode> descriptor;
    private final List<Path> classPath;
    private final List<Path> modulePath;

    /** By the name of each source file: its classes, or else why it has none. */
    static final class Result {
        final SortedMap<String, SortedMap<String, byte[]>> classes = new TreeMap<>();
        final SortedMap<String, String> errors = new TreeMap<>();
    }

    /** {@code support} is a folder with the support's classes. */
    Javac(Compilation module, Path work, Path support, Log log) throws IOException {
        this.module = module;
        this.work = work;
        this.support = support;
        this.log = log;
        // A build for Java 8 may compile a descriptor apart.
        descriptor = module.options.release() > 8 ? Modules.descriptor(module.classes) : Optional.empty();
        classPath = new ArrayList<>(module.classPath);
        classPath.addAll(module.options.classPath);
        modulePath = new ArrayList<>(module.options.modulePath);
        if (descriptor.isPresent()) {
            modulePath.addAll(Modules.requiredBy(descriptor.get(), classPath));
            classPath.removeAll(modulePath);
            modulePath.add(0, module.classes);
        } else {
            classPath.addAll(0, Arrays.asList(support, module.classes));
        }
    }

    /** Takes files by their names under their packages' folders. Sets aside those with errors, until the rest pass. */
    Result compile(Map<String, Path> files, boolean withProcessors) throws IOException {
        Result result = new Result();
        SortedMap<String, Path> rest = new TreeMap<>(files);
        while (!rest.isEmpty()) {
            Path sources = Folders.makeEmpty(work.resolve("sources"));
            Path classes = Folders.makeEmpty(work.resolve("classes"));
            for (Map.Entry<String, Path> file : rest.entrySet()) {
                Folders.write(sources.resolve(file.getKey()), Files.readAllBytes(file.getValue()));
            }
            Command command = run(arguments(sources, rest.keySet(), classes, withProcessors));
            if (command.status == 0) {
                collect(classes, rest.keySet(), result);
                break;
            }
            result.errors.putAll(blame(command, sources, rest.keySet()));
            rest.keySet().removeAll(result.errors.keySet());
        }
        return result;
    }

    private List<String> arguments(Path sources, Collection<String> names, Path classes, boolean withProcessors)
            throws IOException {
        CompilerOptions options = module.options;
        List<String> arguments = new ArrayList<>(options.plain);
        arguments.addAll(withProcessors ? options.processing : Collections.singleton("-proc:none"));
        Collections.addAll(arguments, "-nowarn", "-Xlint:none", "-implicit:none", "-Xmaxerrs", "100000");
        Collections.addAll(arguments, "-d", classes.toString());
        Collections.addAll(
                arguments, "-s", Folders.makeEmpty(work.resolve("generated")).toString());
        if (options.omitsSourceNames()) {
            arguments.add("-g:source");
        }
        Map<String, List<Path>> patches = new TreeMap<>(options.patches);
        if (descriptor.isPresent()) {
            List<Path> patch = new ArrayList<>(Arrays.asList(sources, support));
            patch.addAll(patches.getOrDefault(descriptor.get().name, Collections.emptyList()));
            patches.put(descriptor.get().name, patch);
        } else {
            // Or else javac would look for sources on the class path.
            Collections.addAll(arguments, "-sourcepath", sources.toString());
        }
        patches.forEach(
                (name, paths) -> Collections.addAll(arguments, "--patch-module", name + "=" + Folders.joined(paths)));
        if (!modulePath.isEmpty()) {
            Collections.addAll(arguments, "--module-path", Folders.joined(modulePath));
        }
        // An empty class path would stand for the current folder.
        Collections.addAll(
                arguments, "-classpath", classPath.isEmpty() ? classes.toString() : Folders.joined(classPath));
        names.forEach(name -> arguments.add(sources.resolve(name).toString()));
        return arguments;
    }

    private Command run(List<String> arguments) throws IOException {
        Path javac =
                Program.locate("bin/javac", module.jdk).orElseThrow(() -> new Failure(module.jdk + " has no javac"));
        List<String> command = new ArrayList<>();
        // The messages are read in English, and the run is too short for the optimising compiler to pay.
        Collections.addAll(command, javac.toString(), "-J-Duser.language=en", "-J-XX:TieredStopAtLevel=1");
        command.addAll(module.options.launcher);
        Charset charset = Charset.forName(
                System.getProperty("native.encoding", Charset.defaultCharset().name()));
        command.add(Command.argumentFile(work.resolve("javac.args"), arguments, charset));
        log.debug.accept("Running " + command + " with " + arguments);
        Command done = Command.run(new ProcessBuilder(command).directory(module.folder.toFile()), charset);
        done.lines.forEach(log.debug);
        return done;
    }

    /** The first error in each file. If no file is named, then all have failed. */
    private static Map<String, String> blame(Command command, Path sources, Collection<String> names) {
        Map<String, String> byPath = names.stream()
                .collect(Collectors.toMap(it -> sources.resolve(it).toString(), it -> it));
        Map<String, String> errors = new HashMap<>();
        for (String line : command.lines) {
            Matcher error = ERROR.matcher(line);
            if (error.matches() && byPath.containsKey(error.group(1))) {
                errors.putIfAbsent(byPath.get(error.group(1)), "line " + error.group(2) + ": " + error.group(3));
            }
        }
        if (errors.isEmpty()) {
            String said = command.lines.stream()
                    .filter(line -> line.contains("error:") || line.contains("Exception"))
                    .findFirst()
                    .orElse(command.lines.stream().limit(2).collect(Collectors.joining(" ")));
            names.forEach(name -> errors.put(name, "javac ended with status " + command.status + ": " + said));
        }
        return errors;
    }

    /** What annotation processors have generated is left out: the build has that already. */
    private void collect(Path classes, Collection<String> names, Result result) throws IOException {
        names.forEach(name -> result.classes.put(name, new TreeMap<>()));
        Folders.readClasses(classes).forEach((name, bytes) -> {
            Map<String, byte[]> ofSource = result.classes.get(ClassFiles.sourceOf(bytes));
            if (ofSource != null) {
                ofSource.put(name, module.options.omitsSourceNames() ? ClassFiles.withoutSourceName(bytes) : bytes);
            }
        });
    }
}
