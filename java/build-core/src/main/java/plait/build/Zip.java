package plait.build;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.zip.Deflater;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.io.IOUtils;

/**
 * A zip file, and changes to it. A copy keeps the order, times, permissions and compressed bytes of the other entries,
 * and a launch script before them. New entries take their time from an old one, so the copy is reproducible.
 */
final class Zip implements Closeable {
    private final ZipFile file;
    private final List<ZipArchiveEntry> entries;
    private final SortedMap<String, byte[]> written = new TreeMap<>();
    private final Set<String> removed = new HashSet<>();

    Zip(Path path) throws IOException {
        file = ZipFile.builder().setPath(path).get();
        entries = Collections.list(file.getEntries());
    }

    List<String> names() {
        return entries.stream().map(ZipArchiveEntry::getName).collect(Collectors.toList());
    }

    /** The entry as it was, or null. */
    byte[] read(String name) throws IOException {
        ZipArchiveEntry entry = file.getEntry(name);
        if (entry == null) {
            return null;
        }
        try (InputStream stream = file.getInputStream(entry)) {
            return IOUtils.toByteArray(stream);
        }
    }

    /** A later {@link #put} outranks this. */
    void remove(String name) {
        removed.add(name);
    }

    void put(String name, byte[] bytes) {
        removed.remove(name);
        written.put(name, bytes);
    }

    boolean isChanged() {
        return !written.isEmpty();
    }

    void copyTo(Path target) throws IOException {
        Files.createDirectories(target.getParent());
        try (ZipArchiveOutputStream out = new ZipArchiveOutputStream(target);
                InputStream script = file.getContentBeforeFirstLocalFileHeader()) {
            out.setLevel(Deflater.BEST_COMPRESSION);
            if (script != null) {
                out.writePreamble(IOUtils.toByteArray(script));
            }
            for (ZipArchiveEntry entry : entries) {
                if (written.containsKey(entry.getName())) {
                    write(out, entry.getName(), written.get(entry.getName()), entry);
                } else if (!removed.contains(entry.getName())) {
                    try (InputStream raw = file.getRawInputStream(entry)) {
                        out.addRawArchiveEntry(entry, raw);
                    }
                }
            }
            append(out);
        }
    }

    /** The new entries, with their folders if the archive lists folders. */
    private void append(ZipArchiveOutputStream out) throws IOException {
        Set<String> present = new HashSet<>(names());
        ZipArchiveEntry folder = entries.stream()
                .filter(ZipArchiveEntry::isDirectory)
                .findFirst()
                .orElse(null);
        ZipArchiveEntry model = entries.stream()
                .filter(it -> written.containsKey(it.getName()))
                .findFirst()
                .orElse(entries.get(0));
        for (Map.Entry<String, byte[]> added : written.entrySet()) {
            String name = added.getKey();
            if (present.add(name)) {
                for (int end = name.indexOf('/') + 1; end > 0 && folder != null; end = name.indexOf('/', end) + 1) {
                    if (present.add(name.substring(0, end))) {
                        write(out, name.substring(0, end), new byte[0], folder);
                    }
                }
                write(out, name, added.getValue(), model);
            }
        }
    }

    private static void write(ZipArchiveOutputStream out, String name, byte[] bytes, ZipArchiveEntry model)
            throws IOException {
        ZipArchiveEntry entry = new ZipArchiveEntry(name);
        entry.setTime(model.getTime());
        entry.setMethod(model.getMethod());
        if (model.getUnixMode() != 0) {
            entry.setUnixMode(model.getUnixMode());
        }
        out.putArchiveEntry(entry);
        out.write(bytes);
        out.closeArchiveEntry();
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
