package plait.build;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.Remapper;
import org.objectweb.asm.tree.ClassNode;

/**
 * Picks the sources that say what their classes will do when they run. The program is not given the others, so they
 * count as unknown code: a loop must not be forked because a method that it calls is pure in its source alone.
 */
final class TrustedSources {
    /** Tools give what they add to a class a name that no programmer would choose. */
    private static final Pattern MADE_UP = Pattern.compile("_.*|.*\\$.*");

    private static final Pattern BY_JAVAC_OR_LOMBOK =
            Pattern.compile("(lambda|access|this|val|\\$SwitchMap|\\$default)\\$.*"
                    + "|\\$(VALUES|values|assertionsDisabled|deserializeLambda|typeSwitch|lock|LOCK)[$\\d]*"
                    + "|.*\\$(set|value|key)");

    private TrustedSources() {}

    /** {@code classes} are the module's class files, by name. */
    static List<Path> of(Compilation module, SortedMap<String, Path> classes, Log log) throws IOException {
        Set<String> replaced = replacedByOtherSources(module, classes);
        Map<String, Set<String>> madeUpNames = new HashMap<>();
        for (Map.Entry<String, Path> file : classes.entrySet()) {
            String name = file.getKey();
            if (Modules.isDescriptor(name)) {
                continue;
            }
            if (!name.startsWith(ClassFiles.VERSIONS)) {
                noteMadeUpNames(Files.readAllBytes(file.getValue()), madeUpNames);
            } else if (classes.containsKey(ClassFiles.unversioned(name))) {
                replaced.add(ClassFiles.sourceOf(Files.readAllBytes(classes.get(ClassFiles.unversioned(name)))));
            }
        }
        List<Path> sources = new ArrayList<>();
        List<String> woven = new ArrayList<>();
        for (Path source : new TreeSet<>(module.sources)) {
            Optional<String> added = addedName(source, madeUpNames);
            if (!Collections.disjoint(replaced, tails(source))) {
                log.info.accept(source + " has several versions, so it counts as unknown code");
            } else if (added.isPresent()) {
                woven.add(source + " (" + added.get() + ")");
            } else {
                sources.add(source);
            }
        }
        if (!woven.isEmpty()) {
            log.info.accept("A tool has added to the classes of " + woven.get(0)
                    + (woven.size() > 1 ? " and " + (woven.size() - 1) + " more" : "")
                    + ", so they count as unknown code");
        }
        return sources;
    }

    private static Set<String> replacedByOtherSources(Compilation module, SortedMap<String, Path> classes) {
        Set<String> replaced = new HashSet<>();
        module.otherSources.forEach(other -> replaced.addAll(tails(other)));
        replaced.removeIf(
                name -> name.equals("module-info.java") || !classes.containsKey(name.replaceFirst("java$", "class")));
        return replaced;
    }

    /** Those of the members that a class declares or uses, under the name of its source. */
    private static void noteMadeUpNames(byte[] bytes, Map<String, Set<String>> bySource) {
        Set<String> names = new TreeSet<>();
        Remapper notes = new Remapper() {
            @Override
            public String mapMethodName(String owner, String name, String descriptor) {
                return mapFieldName(owner, name, descriptor);
            }

            @Override
            public String mapFieldName(String owner, String name, String descriptor) {
                names.add(name);
                return name;
            }
        };
        ClassFiles.reader(bytes)
                .accept(new ClassRemapper(new ClassNode(), notes), ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
        names.removeIf(name -> !MADE_UP.matcher(name).matches()
                || BY_JAVAC_OR_LOMBOK.matcher(name).matches());
        if (!names.isEmpty()) {
            bySource.computeIfAbsent(ClassFiles.sourceOf(bytes), it -> new TreeSet<>())
                    .addAll(names);
        }
    }

    /** A made-up name that is in a file's classes and not in its text. */
    private static Optional<String> addedName(Path source, Map<String, Set<String>> madeUpNames) throws IOException {
        for (String tail : tails(source)) {
            if (madeUpNames.containsKey(tail)) {
                String text = new String(Files.readAllBytes(source), ISO_8859_1);
                return madeUpNames.get(tail).stream()
                        .filter(name -> !text.contains(name))
                        .findFirst();
            }
        }
        return Optional.empty();
    }

    /** One of these is the file's name under its package's folders. The longest comes first. */
    private static List<String> tails(Path file) {
        List<String> tails = new ArrayList<>();
        for (int start = 0; start < file.getNameCount(); start++) {
            tails.add(Folders.slashed(file.subpath(start, file.getNameCount())));
        }
        return tails;
    }
}
