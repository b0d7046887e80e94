package plait.build;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.Remapper;

/** A module's own copy of the precompiled run-time support. */
final class Support {
    private static final String PACKAGE = "plait.runtime.";
    private static final String FOLDER = PACKAGE.replace('.', '/');
    private static final int HASH_DIGITS = 8;

    private Support() {}

    /**
     * Each copy holds only what its module uses, so no copy may stand in for another. The names of the module's classes
     * go into the hash: two jars that agree on those too hide each other on a class path anyway.
     */
    static String packageFor(Compilation module, Collection<String> classes) {
        String identity = module.group + ":" + module.name + ":" + String.join(":", classes);
        String hash =
                UUID.nameUUIDFromBytes(identity.getBytes(UTF_8)).toString().substring(0, HASH_DIGITS);
        return PACKAGE + module.name.replaceAll("\\W|^(?=\\d)", "_") + "_" + hash;
    }

    /** Whether a package's folder is {@code own}, or one that {@link #packageFor} gave another module. */
    static boolean isPrivate(String folder, String own) {
        return folder.equals(own) || folder.matches(FOLDER + "\\w*_\\p{XDigit}{" + HASH_DIGITS + "}");
    }

    /** The classes of {@code library}, a jar or a folder, moved to {@code folder} and without debugging tables. */
    static SortedMap<String, byte[]> moved(Path library, String folder) throws IOException {
        Remapper move = new Remapper() {
            @Override
            public String map(String name) {
                return name.startsWith(FOLDER) ? folder + "/" + name.substring(FOLDER.length()) : name;
            }
        };
        SortedMap<String, byte[]> classes = new TreeMap<>();
        read(library).forEach((name, bytes) -> {
            ClassWriter writer = new ClassWriter(0);
            new ClassReader(bytes).accept(new ClassRemapper(writer, move), ClassReader.SKIP_DEBUG);
            classes.put(folder + "/" + name, writer.toByteArray());
        });
        if (classes.isEmpty()) {
            throw new Failure(library + " does not hold Plait's run-time support");
        }
        return classes;
    }

    private static SortedMap<String, byte[]> read(Path library) throws IOException {
        if (Files.isDirectory(library)) {
            return Folders.readClasses(library.resolve(FOLDER));
        }
        try (FileSystem jar = FileSystems.newFileSystem(library, (ClassLoader) null)) {
            return Folders.readClasses(jar.getPath("/", FOLDER));
        }
    }
}
