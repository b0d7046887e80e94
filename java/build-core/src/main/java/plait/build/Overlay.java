package plait.build;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * The classes that take the place of some of a module's, and the support that they call.
 *
 * <p>In a folder, {@code classes} holds the new ones, {@code originals} those that they replace, and
 * {@code index.json} says which belong together. It lasts only from one build to the next with the same plugin.
 */
public final class Overlay {
    private static final String INDEX = "index.json";

    final List<Unit> units = new ArrayList<>();
    final SortedMap<String, byte[]> support = new TreeMap<>();
    /** The source files on whose text the rewrites rest, under their packages' folders. */
    final SortedSet<String> analysed = new TreeSet<>();

    /** The classes of one source file, or of several that rely on each other. They go all or none. */
    static final class Unit {
        final SortedMap<String, byte[]> originals;
        final SortedMap<String, byte[]> rewritten;

        Unit(SortedMap<String, byte[]> originals, SortedMap<String, byte[]> rewritten) {
            this.originals = originals;
            this.rewritten = rewritten;
        }
    }

    private static final class Index {
        List<List<String>> originals = new ArrayList<>();
        List<List<String>> rewritten = new ArrayList<>();
        List<String> support = new ArrayList<>();
        List<String> analysed = new ArrayList<>();
    }

    public boolean isEmpty() {
        return units.isEmpty();
    }

    /** The new classes of a saved overlay. On a class path, they go before the module's. */
    public static Path classesIn(Path folder) {
        return folder.resolve("classes");
    }

    /** The classes that they replace. */
    public static Path originalsIn(Path folder) {
        return folder.resolve("originals");
    }

    /** Whether a jar has been given the saved overlay's classes. False for what cannot be read. */
    public static boolean isOver(Path folder, File jar) {
        try (Zip zip = new Zip(jar.toPath())) {
            for (Unit unit : read(folder).units) {
                if (!Archive.holds(zip, "", unit.rewritten)) {
                    return false;
                }
            }
            return Files.isDirectory(originalsIn(folder));
        } catch (IOException cause) {
            return false;
        }
    }

    /** The support's package as a folder, or null if none is used. */
    String supportFolder() {
        return support.isEmpty()
                ? null
                : support.firstKey().substring(0, support.firstKey().lastIndexOf('/'));
    }

    public void save(Path folder) throws IOException {
        Folders.makeEmpty(folder);
        Index index = new Index();
        for (Unit unit : units) {
            Folders.write(originalsIn(folder), unit.originals);
            Folders.write(classesIn(folder), unit.rewritten);
            index.originals.add(new ArrayList<>(unit.originals.keySet()));
            index.rewritten.add(new ArrayList<>(unit.rewritten.keySet()));
        }
        Folders.write(classesIn(folder), support);
        index.support.addAll(support.keySet());
        index.analysed.addAll(analysed);
        Folders.write(folder.resolve(INDEX), new Gson().toJson(index).getBytes(UTF_8));
    }

    /** An empty one if the folder holds none. */
    public static Overlay read(Path folder) throws IOException {
        Overlay overlay = new Overlay();
        if (Files.exists(folder.resolve(INDEX))) {
            Index index =
                    new Gson().fromJson(new String(Files.readAllBytes(folder.resolve(INDEX)), UTF_8), Index.class);
            for (int i = 0; i < index.originals.size(); i++) {
                overlay.units.add(new Unit(
                        read(originalsIn(folder), index.originals.get(i)),
                        read(classesIn(folder), index.rewritten.get(i))));
            }
            overlay.support.putAll(read(classesIn(folder), index.support));
            overlay.analysed.addAll(index.analysed);
        }
        return overlay;
    }

    private static SortedMap<String, byte[]> read(Path folder, List<String> names) throws IOException {
        SortedMap<String, byte[]> files = new TreeMap<>();
        for (String name : names) {
            files.put(name, Files.readAllBytes(folder.resolve(name)));
        }
        return files;
    }

    /** Copies a module's classes and resources to {@code target}, as they will be packaged. */
    public void mirror(Path classes, Path target) throws IOException {
        Folders.makeEmpty(target);
        for (Map.Entry<String, Path> file : Folders.list(classes, "").entrySet()) {
            byte[] bytes = Files.readAllBytes(file.getValue());
            boolean isDescriptor = Modules.isDescriptor(file.getKey());
            Folders.write(
                    target.resolve(file.getKey()), isDescriptor ? Modules.concealing(bytes, supportFolder()) : bytes);
        }
        for (Unit unit : units) {
            Folders.write(target, unit.rewritten);
        }
        Folders.write(target, support);
    }
}
