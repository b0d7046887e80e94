package plait.build;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * Lays an overlay over a jar or war that the build has made.
 *
 * <p>Its manifest and module descriptor were worked out from the original classes, so neither exports the support.
 * A class is replaced only if it is, byte for byte, the one that Plait checked.
 */
public final class Archive {
    private Archive() {}

    /** Returns whether the archive now holds rewritten classes. It is replaced whole or not at all. */
    public static boolean optimise(Path archive, Overlay overlay, Log log) throws IOException {
        Path copy = archive.resolveSibling(archive.getFileName() + ".plait");
        try {
            try (Zip zip = new Zip(archive)) {
                SortedSet<String> roots = replace(zip, overlay, true);
                if (roots.isEmpty()) {
                    return false;
                }
                for (String root : roots) {
                    addSupport(zip, root, overlay);
                }
                if (!zip.isChanged()) {
                    return true;
                }
                requireChangeable(archive, zip, overlay);
                zip.copyTo(copy);
            }
            if (Files.getFileAttributeView(archive, PosixFileAttributeView.class) != null) {
                Files.setPosixFilePermissions(copy, Files.getPosixFilePermissions(archive));
            }
            Files.move(copy, archive, StandardCopyOption.ATOMIC_MOVE);
            long count = overlay.units.stream()
                    .flatMap(unit -> unit.originals.values().stream())
                    .map(ClassFiles::sourceOf)
                    .distinct()
                    .count();
            log.info.accept("Optimised " + archive + ": " + count + (count == 1 ? " file" : " files") + " rewritten");
            return true;
        } finally {
            Files.deleteIfExists(copy);
        }
    }

    /** Writes a copy that has the original classes again. Returns false, and writes none, if the archive has those. */
    public static boolean copyWithOriginals(Path archive, Overlay overlay, Path copy) throws IOException {
        try (Zip zip = new Zip(archive)) {
            replace(zip, overlay, false);
            if (zip.isChanged()) {
                zip.copyTo(copy);
            }
            return zip.isChanged();
        }
    }

    /** Returns the folders, such as {@code WEB-INF/classes/}, in which some unit is now as it was asked to be. */
    private static SortedSet<String> replace(Zip zip, Overlay overlay, boolean forwards) throws IOException {
        SortedSet<String> roots = new TreeSet<>();
        List<String> names = zip.names();
        for (Overlay.Unit unit : overlay.units) {
            SortedMap<String, byte[]> from = forwards ? unit.originals : unit.rewritten;
            SortedMap<String, byte[]> to = forwards ? unit.rewritten : unit.originals;
            String first = from.firstKey();
            for (String name : names) {
                String root = name.endsWith(first) ? name.substring(0, name.length() - first.length()) : "-";
                if (!root.isEmpty() && !root.endsWith("/") || root.contains(ClassFiles.VERSIONS)) {
                    continue;
                }
                if (holds(zip, root, to)) {
                    roots.add(root);
                } else if (holds(zip, root, from)) {
                    from.keySet().forEach(it -> zip.remove(root + it));
                    to.forEach((it, bytes) -> zip.put(root + it, bytes));
                    roots.add(root);
                }
            }
        }
        return roots;
    }

    static boolean holds(Zip zip, String root, Map<String, byte[]> classes) throws IOException {
        for (Map.Entry<String, byte[]> file : classes.entrySet()) {
            if (!Arrays.equals(zip.read(root + file.getKey()), file.getValue())) {
                return false;
            }
        }
        return true;
    }

    /** Classes that were rewritten earlier have their support already, unless a later tool has shrunk it on purpose. */
    private static void addSupport(Zip zip, String root, Overlay overlay) throws IOException {
        if (zip.isChanged()) {
            overlay.support.forEach((name, bytes) -> zip.put(root + name, bytes));
        }
        for (String name : zip.names()) {
            boolean isInRoot = name.startsWith(root) && Modules.isDescriptor(name.substring(root.length()));
            if (isInRoot || Modules.isDescriptor(name)) {
                byte[] descriptor = zip.read(name);
                byte[] concealing = Modules.concealing(descriptor, overlay.supportFolder());
                if (concealing != descriptor) {
                    zip.put(name, concealing);
                }
            }
        }
    }

    private static void requireChangeable(Path archive, Zip zip, Overlay overlay) throws IOException {
        Set<String> names = new HashSet<>(zip.names());
        for (String name : zip.names()) {
            if (name.matches("META-INF/[^/]*\\.SF")) {
                throw new Failure(archive + " is signed already");
            }
            boolean replacesAClass = name.startsWith(ClassFiles.VERSIONS)
                    && name.endsWith(ClassFiles.SUFFIX)
                    && !Modules.isDescriptor(name)
                    && names.contains(ClassFiles.unversioned(name));
            if (replacesAClass
                    && overlay.analysed.contains(ClassFiles.sourceOf(zip.read(ClassFiles.unversioned(name))))) {
                throw new Failure(
                        archive + " holds " + name + ", another version of a class that the rewrites rest on");
            }
        }
    }
}
