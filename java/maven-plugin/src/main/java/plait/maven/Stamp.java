package plait.maven;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.zip.CRC32;

/**
 * The record of a good run: its inputs as they were before it, and its outputs as they were after it.
 * A file is known by its path and size, and by its time of change or its checksum.
 */
final class Stamp {
    private final Path file;
    private final List<Path> outputs;
    private final StringBuilder inputs = new StringBuilder("version 1\n");

    Stamp(Path file, Path... outputs) {
        this.file = file;
        this.outputs = Arrays.asList(outputs);
    }

    void addText(String input) {
        inputs.append(input).append('\n');
    }

    /** Adds files, and from folders the files whose names end in {@code suffix}. */
    void addFiles(List<Path> paths, String suffix) throws IOException {
        addText(describe(paths, suffix, false));
    }

    /** The same, for files that a build may write again with the same bytes. */
    void addContents(List<Path> paths, String suffix) throws IOException {
        addText(describe(paths, suffix, true));
    }

    boolean exists() {
        return Files.isRegularFile(file);
    }

    void delete() throws IOException {
        Files.deleteIfExists(file);
    }

    boolean isCurrent() throws IOException {
        return exists() && Arrays.equals(Files.readAllBytes(file), record());
    }

    void save() throws IOException {
        Files.createDirectories(file.getParent());
        Files.write(file, record());
    }

    private byte[] record() throws IOException {
        return (inputs + describe(outputs, "", false)).getBytes(UTF_8);
    }

    private static String describe(List<Path> paths, String suffix, boolean byContents) throws IOException {
        SortedSet<String> lines = new TreeSet<>();
        for (Path root : paths) {
            SimpleFileVisitor<Path> visitor = new SimpleFileVisitor<Path>() {
                @Override
                public FileVisitResult visitFile(Path path, BasicFileAttributes attributes) throws IOException {
                    if (path.equals(root) || path.toString().endsWith(suffix)) {
                        Object version =
                                byContents && Files.isReadable(path) ? checksum(path) : attributes.lastModifiedTime();
                        lines.add(path + " " + attributes.size() + " " + version);
                    }
                    return FileVisitResult.CONTINUE;
                }

                /** What is missing, unreadable or in a loop of links is for the program to report. */
                @Override
                public FileVisitResult visitFileFailed(Path path, IOException cause) {
                    lines.add(path + " " + cause.getClass().getSimpleName());
                    return FileVisitResult.CONTINUE;
                }
            };
            Files.walkFileTree(root, EnumSet.of(FileVisitOption.FOLLOW_LINKS), Integer.MAX_VALUE, visitor);
        }
        return String.join("\n", lines);
    }

    private static long checksum(Path file) throws IOException {
        CRC32 checksum = new CRC32();
        checksum.update(Files.readAllBytes(file));
        return checksum.getValue();
    }
}
