package plait.build;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;

/** One run of the program on a compiled module. */
public final class Rewriting {
    /** The output tree. */
    final Path folder;
    /** The originals of the files that changed, by their names in the tree. */
    final SortedMap<String, Path> changed = new TreeMap<>();
    /** The names of all files that the program read. */
    final SortedSet<String> read = new TreeSet<>();

    final String supportPackage;
    /** False also where the class path supplies that package. */
    boolean needsSupport;

    private Rewriting(Path folder, String supportPackage) {
        this.folder = folder;
        this.supportPackage = supportPackage;
    }

    /** Writes the report, and the rewritten sources under {@code work}. */
    public static Rewriting run(Program program, Compilation module, Settings settings, Path work, Log log)
            throws IOException {
        if (module.options.release() < Compilation.OLDEST_RELEASE) {
            throw new Failure("Plait needs Java " + Compilation.OLDEST_RELEASE + ", not " + module.options.release());
        }
        SortedMap<String, Path> classes = Folders.list(module.classes, ClassFiles.SUFFIX);
        String own = Support.packageFor(module, classes.keySet());
        Rewriting rewriting = new Rewriting(
                Folders.makeEmpty(work.resolve("sources")),
                settings.runtimePackage != null ? settings.runtimePackage : own);
        List<String> arguments = new ArrayList<>();
        TrustedSources.of(module, classes, log).forEach(source -> arguments.add(source.toString()));
        if (arguments.isEmpty()) {
            return rewriting;
        }
        arguments.addAll(module.programArguments());
        // For the classes that have no Java source here, such as Kotlin's.
        if (!classes.isEmpty()) {
            arguments.add("--classpath=" + module.classes);
        }
        arguments.add("--output=" + rewriting.folder);
        if (settings.runtimePackage == null) {
            arguments.add("--runtime-package=" + own);
        }
        arguments.addAll(settings.rewritingFlags());
        program.run(arguments, module, work.resolve("program.args"), log);
        rewriting.readManifest();
        return rewriting;
    }

    private void readManifest() throws IOException {
        String text = new String(Files.readAllBytes(folder.resolve(".plait-manifest.json")), UTF_8);
        JsonObject files = JsonParser.parseString(text).getAsJsonObject().getAsJsonObject("files");
        Path real = folder.toRealPath();
        for (Map.Entry<String, JsonElement> file : files.entrySet()) {
            JsonElement source = file.getValue().getAsJsonObject().get("source");
            if (source.isJsonNull()) {
                needsSupport |= file.getKey().startsWith(supportFolder() + "/");
                continue;
            }
            Path original = real.resolve(source.getAsString()).normalize();
            read.add(file.getKey());
            if (!Arrays.equals(Files.readAllBytes(original), Files.readAllBytes(folder.resolve(file.getKey())))) {
                changed.put(file.getKey(), original);
            }
        }
    }

    String supportFolder() {
        return supportPackage.replace('.', '/');
    }
}
