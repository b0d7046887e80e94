package plait.build;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Turns rewritten files into classes that can take the place of the build's.
 *
 * <p>That is safe only if Plait compiles as the build does, and nothing has changed the classes since. So each original
 * is compiled first, and must give the code that the build has. This finds a weaver's or an enhancer's work, another
 * compiler, and any setting that a plugin has missed. It also finds the files that need an annotation processor, as
 * Lombok's do. The others are compiled with none.
 */
final class Recompiler {
    private static final Pattern RUN_TIME_FACT = Pattern.compile("\\b(Speculation|Facts)\\.[a-z]+\\w*\\(|\\.HAS_STOPS\\b");
    private final Compilation module;
    private final Javac javac;
    private final Log log;

    Recompiler(Compilation module, Javac javac, Log log) {
        this.module = module;
        this.javac = javac;
        this.log = log;
    }

    /** Takes the originals by their names in {@code rewritten}. Warns of each that keeps its classes. */
    Collection<Overlay.Unit> recompile(SortedMap<String, Path> originals, Path rewritten) throws IOException {
        SortedMap<String, Overlay.Unit> units = new TreeMap<>();
        SortedMap<String, String> refusals = new TreeMap<>();
        SortedMap<String, Path> rest = new TreeMap<>(originals);
        attempt(rest, rewritten, false, units, refusals);
        if (module.options.mayRunProcessors()) {
            attempt(rest, rewritten, true, units, refusals);
        }
        refusals.keySet().removeAll(units.keySet());
        link(originals.keySet(), rewritten, units, refusals);
        refusals.forEach(
                (name, why) -> log.warning.accept(originals.get(name) + " keeps its original classes: " + why));
        return units.values();
    }

    /** A loop that assumes a fact at run time relies on checks in other files, so all such files become one unit, or none. */
    static void link(
            Collection<String> names, Path rewritten, Map<String, Overlay.Unit> units, Map<String, String> refusals)
            throws IOException {
        List<String> linked = new ArrayList<>();
        for (String name : names) {
            if (RUN_TIME_FACT.matcher(new String(Files.readAllBytes(rewritten.resolve(name)), ISO_8859_1)).find()) {
                linked.add(name);
            }
        }
        Optional<String> missing = linked.stream().filter(it -> !units.containsKey(it)).findFirst();
        Overlay.Unit all = new Overlay.Unit(new TreeMap<>(), new TreeMap<>());
        for (String name : linked) {
            Overlay.Unit unit = units.remove(name);
            if (missing.isPresent()) {
                refusals.putIfAbsent(name, "it may rely on checks in " + missing.get());
            } else {
                all.originals.putAll(unit.originals);
                all.rewritten.putAll(unit.rewritten);
                units.put(linked.get(0), all);
            }
        }
    }

    /** Takes from {@code rest} the files whose originals come out as in the build. */
    private void attempt(
            SortedMap<String, Path> rest,
            Path rewritten,
            boolean withProcessors,
            Map<String, Overlay.Unit> units,
            Map<String, String> refusals)
            throws IOException {
        Javac.Result control = javac.compile(rest, withProcessors);
        control.errors.forEach(
                (name, error) -> refusals.put(name, "Plait cannot compile it as the build did (" + error + ")"));
        Map<String, SortedMap<String, byte[]>> reproduced = new TreeMap<>();
        for (String name : control.classes.keySet()) {
            SortedMap<String, byte[]> built =
                    builtClasses(control.classes.get(name).keySet());
            Optional<String> different = control.classes.get(name).entrySet().stream()
                    .filter(it -> !built.containsKey(it.getKey())
                            || !ClassFiles.haveSameCode(it.getValue(), built.get(it.getKey())))
                    .map(Map.Entry::getKey)
                    .findFirst();
            if (different.isPresent() || built.isEmpty()) {
                refusals.put(
                        name,
                        different.orElse("its code") + " in the build is not what javac makes of it,"
                                + " as after a weaver or another compiler");
            } else {
                reproduced.put(name, built);
            }
        }
        rest.keySet().removeAll(reproduced.keySet());

        Javac.Result result = javac.compile(
                reproduced.keySet().stream().collect(Collectors.toMap(it -> it, rewritten::resolve)), withProcessors);
        result.errors.forEach((name, error) -> refusals.put(name, "Plait's output does not compile (" + error + ")"));
        result.classes.forEach((name, classes) -> units.put(name, new Overlay.Unit(reproduced.get(name), classes)));
    }

    private SortedMap<String, byte[]> builtClasses(Collection<String> names) throws IOException {
        SortedMap<String, byte[]> classes = new TreeMap<>();
        for (String name : names) {
            if (Files.isRegularFile(module.classes.resolve(name))) {
                classes.put(name, Files.readAllBytes(module.classes.resolve(name)));
            }
        }
        return classes;
    }
}
