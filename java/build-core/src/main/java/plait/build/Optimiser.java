package plait.build;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** Rewrites a compiled module, and compiles what changed. */
public final class Optimiser {
    private Optimiser() {}

    /** {@code library} is the precompiled support. Plait's own faults, and the sources', are logged as warnings. */
    public static Overlay optimise(
            Program program, Path library, Compilation module, Settings settings, Path work, Log log)
            throws IOException {
        program.requireThisVersion();
        Rewriting rewriting = Rewriting.run(program, module, settings, work, log.withErrorsAsWarnings());
        Overlay overlay = new Overlay();
        if (rewriting.changed.isEmpty()) {
            return overlay;
        }
        SortedMap<String, byte[]> support =
                rewriting.needsSupport ? Support.moved(library, rewriting.supportFolder()) : new TreeMap<>();
        Path scratch = Folders.makeEmpty(work.resolve("javac"));
        Path supportClasses = Folders.makeEmpty(scratch.resolve("support"));
        Folders.write(supportClasses, support);
        Javac javac = new Javac(module, scratch, supportClasses, log);
        overlay.units.addAll(new Recompiler(module, javac, log).recompile(rewriting.changed, rewriting.folder));
        Folders.delete(scratch);

        List<byte[]> users = new ArrayList<>();
        overlay.units.forEach(unit -> users.addAll(unit.rewritten.values()));
        overlay.support.putAll(Shrinker.shrink(support.values(), users));
        overlay.analysed.addAll(rewriting.read);
        return overlay;
    }

    /** The warning for whatever has kept a module from being optimised. */
    public static String warningFor(Throwable cause) {
        return "Plait leaves the classes as they are: " + Failure.describe(cause);
    }
}
