package plait.build;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the user has told a plugin. Any file may be null. */
public final class Settings {
    private static final Pattern PROFILE_KEY = Pattern.compile("(?m)^\\s*profile\\s*=\\s*([\"'])(.+?)\\1");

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

    /** Each file that the program would take settings from if it existed, when it looks from one of {@code starts}. */
    public List<Path> files(List<Path> starts) throws IOException {
        List<Path> configs = new ArrayList<>();
        for (Path start : starts) {
            for (Path folder = start; folder != null; folder = folder.getParent()) {
                configs.add(folder.resolve("plait.toml"));
            }
        }
        Optional.ofNullable(config).map(File::toPath).ifPresent(configs::add);
        List<Path> files = new ArrayList<>(configs);
        Optional.ofNullable(profile).map(File::toPath).ifPresent(files::add);
        for (Path file : configs) {
            Matcher key =
                    PROFILE_KEY.matcher(Files.isRegularFile(file) ? new String(Files.readAllBytes(file), UTF_8) : "");
            if (key.find()) {
                files.add(file.resolveSibling(key.group(2).replace("\\\\", "\\")));
            }
        }
        return files;
    }

    private static void add(List<String> flags, String flag, Object value) {
        if (value != null) {
            flags.add(flag + value);
        }
    }
}
