package plait.build;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Trees of files. A file's name is its path within the tree, with slashes, as in a jar. */
public final class Folders {
    private Folders() {}

    /** The files whose names end in {@code suffix}. A missing folder has none. */
    public static SortedMap<String, Path> list(Path folder, String suffix) throws IOException {
        SortedMap<String, Path> files = new TreeMap<>();
        if (Files.isDirectory(folder)) {
            try (Stream<Path> all = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
                all.filter(file -> file.toString().endsWith(suffix) && Files.isRegularFile(file))
                        .forEach(file -> files.put(slashed(folder.relativize(file)), file));
            } catch (UncheckedIOException cause) {
                throw cause.getCause();
            }
        }
        return files;
    }

    static SortedMap<String, byte[]> readClasses(Path folder) throws IOException {
        SortedMap<String, byte[]> classes = new TreeMap<>();
        for (Map.Entry<String, Path> file : list(folder, ClassFiles.SUFFIX).entrySet()) {
            classes.put(file.getKey(), Files.readAllBytes(file.getValue()));
        }
        return classes;
    }

    static void write(Path folder, Map<String, byte[]> files) throws IOException {
        for (Map.Entry<String, byte[]> file : files.entrySet()) {
            write(folder.resolve(file.getKey()), file.getValue());
        }
    }

    static void write(Path file, byte[] bytes) throws IOException {
        Files.createDirectories(file.getParent());
        Files.write(file, bytes);
    }

    /** Follows no link. */
    public static void delete(Path folder) throws IOException {
        if (!Files.exists(folder, LinkOption.NOFOLLOW_LINKS)) {
            return;
        }
        List<Path> paths;
        try (Stream<Path> all = Files.walk(folder)) {
            paths = all.sorted(Comparator.reverseOrder()).collect(Collectors.toCollection(ArrayList::new));
        }
        for (Path path : paths) {
            Files.delete(path);
        }
    }

    static Path makeEmpty(Path folder) throws IOException {
        delete(folder);
        return Files.createDirectories(folder);
    }

    static String slashed(Path path) {
        return path.toString().replace(File.separatorChar, '/');
    }

    /** As for a class path. */
    public static String joined(Collection<Path> paths) {
        return paths.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator));
    }
}
