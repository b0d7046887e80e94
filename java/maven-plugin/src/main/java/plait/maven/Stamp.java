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

/**
 * The record of a good run: its inputs as they were before it, and its outputs as they were after it.
 * A file is known by its path, size and time of change.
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
        addText(describe(paths, suffix));
    }

    boolean isCurrent() throws IOException {
        return Files.isRegularFile(file) && Arrays.equals(Files.readAllBytes(file), record());
    }

    void save() throws IOException {
        Files.createDirectories(file.getParent());
        Files.write(file, record());
    }

    private byte[] record() throws IOException {
        return (inputs + describe(outputs, "")).getBytes(UTF_8);
    }

    private static String describe(List<Path> paths, String suffix) throws IOException {
        SortedSet<String> lines = new TreeSet<>();
        for (Path root : paths) {
            SimpleFileVisitor<Path> visitor = new SimpleFileVisitor<Path>() {
                @Override
                public FileVisitResult visitFile(Path path, BasicFileAttributes attributes) {
                    if (path.equals(root) || path.toString().endsWith(suffix)) {
                        lines.add(path + " " + attributes.size() + " " + attributes.lastModifiedTime());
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
}
