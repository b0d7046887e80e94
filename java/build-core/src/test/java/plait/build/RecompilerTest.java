package plait.build;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Arrays.asList;
import static java.util.Collections.singletonMap;
import static org.junit.Assert.assertEquals;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Map;
import java.util.TreeMap;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

public class RecompilerTest {
    @Rule
    public final TemporaryFolder folder = new TemporaryFolder();

    private final Map<String, Overlay.Unit> units = new TreeMap<>();
    private final Map<String, String> refusals = new TreeMap<>();

    @Test
    public void aLoopAndItsStopsAreOneUnit() throws IOException {
        link("Alone", "Callee", "Loop");
        assertEquals(asList("Alone", "Callee"), new ArrayList<>(units.keySet()));
        assertEquals(asList("Callee", "Loop"), new ArrayList<>(units.get("Callee").rewritten.keySet()));
    }

    @Test
    public void aLoopIsNotPackagedWithoutItsStops() throws IOException {
        link("Alone", "Loop");
        assertEquals(asList("Alone"), new ArrayList<>(units.keySet()));
        assertEquals("it may rely on checks in Callee", refusals.get("Loop"));
    }

    private void link(String... compiled) throws IOException {
        Folders.write(folder.getRoot().toPath().resolve("Alone"), "new s.Loop(n)".getBytes(UTF_8));
        Folders.write(folder.getRoot().toPath().resolve("Callee"), "debug && s.Speculation.proceed()".getBytes(UTF_8));
        Folders.write(folder.getRoot().toPath().resolve("Loop"), "stage.start(task, s.Stage.HAS_STOPS)".getBytes(UTF_8));
        for (String name : compiled) {
            Map<String, byte[]> classes = singletonMap(name, new byte[0]);
            units.put(name, new Overlay.Unit(new TreeMap<>(classes), new TreeMap<>(classes)));
        }
        Recompiler.link(asList("Alone", "Callee", "Loop"), folder.getRoot().toPath(), units, refusals);
    }
}
