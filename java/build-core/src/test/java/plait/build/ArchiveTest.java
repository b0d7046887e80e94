package plait.build;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.Before;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;

public class ArchiveTest {
    private static final Log QUIET = new Log(line -> {}, line -> {}, line -> {}, line -> {});
    private static final String SCRIPT = "#!/bin/sh\nexec java -jar \"$0\"\n";
    private static final byte[] ORIGINAL = classFile(0);
    private static final byte[] REWRITTEN = classFile(Opcodes.ACC_FINAL);

    @Rule
    public final TemporaryFolder folder = new TemporaryFolder();

    private final Overlay overlay = new Overlay();

    @Before
    public void fillTheOverlay() {
        overlay.units.add(new Overlay.Unit(
                new TreeMap<>(Collections.singletonMap("a/A.class", ORIGINAL)),
                new TreeMap<>(Collections.singletonMap("a/A.class", REWRITTEN))));
        overlay.support.put("s/S.class", ORIGINAL);
        overlay.analysed.add("a/A.java");
    }

    @Test
    public void anExecutableArchiveStaysOneAndCanBeTakenBack() throws IOException {
        Path archive = archive(SCRIPT, ORIGINAL, "BOOT-INF/classes/a/A.class", "nota/A.class");
        assertTrue(archive.toFile().setExecutable(true));
        assertTrue(Archive.optimise(archive, overlay, QUIET));
        byte[] once = Files.readAllBytes(archive);
        assertEquals(SCRIPT, new String(once, 0, SCRIPT.length(), UTF_8));
        assertTrue(Files.isExecutable(archive));
        assertArrayEquals(REWRITTEN, entry(archive, "BOOT-INF/classes/a/A.class"));
        assertArrayEquals(ORIGINAL, entry(archive, "BOOT-INF/classes/s/S.class"));
        assertArrayEquals(ORIGINAL, entry(archive, "nota/A.class"));

        assertTrue(Archive.optimise(archive, overlay, QUIET));
        assertArrayEquals(once, Files.readAllBytes(archive));
        Path copy = archive.resolveSibling("copy.jar");
        assertTrue(Archive.copyWithOriginals(archive, overlay, copy));
        assertArrayEquals(ORIGINAL, entry(copy, "BOOT-INF/classes/a/A.class"));
    }

    @Test
    public void aClassThatWasChangedOnTheWayIsLeft() throws IOException {
        Path archive = archive("", classFile(Opcodes.ACC_PUBLIC), "a/A.class");
        assertFalse(Archive.optimise(archive, overlay, QUIET));
        assertNull(entry(archive, "s/S.class"));
    }

    @Test
    public void signaturesAndOtherVersionsOfAClassAreRefused() throws IOException {
        for (String obstacle : new String[] {"META-INF/KEY.SF", "META-INF/versions/11/a/A.class"}) {
            Path archive = archive("", ORIGINAL, "a/A.class", obstacle);
            byte[] before = Files.readAllBytes(archive);
            assertThrows(Failure.class, () -> Archive.optimise(archive, overlay, QUIET));
            assertArrayEquals(before, Files.readAllBytes(archive));
        }
    }

    private Path archive(String script, byte[] bytes, String... names) throws IOException {
        Path path = folder.newFile().toPath();
        try (OutputStream file = Files.newOutputStream(path);
                ZipOutputStream zip = new ZipOutputStream(file)) {
            file.write(script.getBytes(UTF_8));
            for (String name : names) {
                zip.putNextEntry(new ZipEntry(name));
                zip.write(bytes);
            }
        }
        return path;
    }

    private static byte[] entry(Path archive, String name) throws IOException {
        try (Zip zip = new Zip(archive)) {
            return zip.read(name);
        }
    }

    private static byte[] classFile(int access) {
        ClassWriter writer = new ClassWriter(0);
        writer.visit(Opcodes.V1_8, access, "a/A", null, "java/lang/Object", null);
        return writer.toByteArray();
    }
}
