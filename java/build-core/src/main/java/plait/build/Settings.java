package plait.build;

import java.io.File;
import java.util.ArrayList;
import java.util.List;

/** What the user has told a plugin. Any file may be null. */
public final class Settings {
    public File config;
    public File profile;
    public File report;
    public boolean keepLines = true;
    /** Null for a package of the module's own. */
    public String runtimePackage;

    public List<String> arguments = new ArrayList<>();

    /** The flags of every command. */
    public List<String> commonFlags() {
        List<String> flags = new ArrayList<>();
        add(flags, "--config=", config);
        flags.addAll(arguments);
        return flags;
    }

    /** The flags of the rewriting command. */
    public List<String> rewritingFlags() {
        List<String> flags = commonFlags();
        add(flags, "--profile=", profile);
        add(flags, "--report=", report);
        add(flags, "--keep-lines=", keepLines);
        add(flags, "--runtime-package=", runtimePackage);
        return flags;
    }

    private static void add(List<String> flags, String flag, Object value) {
        if (value != null) {
            flags.add(flag + value);
        }
    }
}
