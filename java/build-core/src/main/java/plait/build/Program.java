package plait.build;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** The program {@code transform}. */
public final class Program {
    private static final String NAME = "transform";
    private static final int INPUT_HAS_ERRORS = 1;

    private final Path file;

    private Program(Path file) {
        this.file = file.toAbsolutePath();
    }

    /** The one that the user chose: a path from {@code folder}, or a name on the PATH. */
    public static Program named(String name, Path folder) throws Failure {
        return new Program(locate(name, folder)
                .orElseThrow(() -> new Failure("Plait's program " + name
                        + " was not found" + (isPath(name) ? "" : " on the PATH")
                        + ". Leave plait.executable unset to use the one from the Maven repository, or install it with"
                        + " `cargo install --locked --path .` in a checkout of Plait")));
    }

    /** The artifact for this platform, which a repository stores without the right to run it. */
    public static Program resolved(Path artifact, Path work) throws IOException {
        if (Files.isExecutable(artifact) || artifact.toFile().setExecutable(true) && Files.isExecutable(artifact)) {
            return new Program(artifact);
        }
        Path copy = Files.createDirectories(work).resolve(artifact.getFileName());
        Files.copy(artifact, copy, StandardCopyOption.REPLACE_EXISTING, StandardCopyOption.COPY_ATTRIBUTES);
        if (!copy.toFile().setExecutable(true)) {
            throw new Failure(copy + " cannot be made executable");
        }
        return new Program(copy);
    }

    /** The last resort, where there is no artifact for this platform. */
    public static Program installed() throws Failure {
        return new Program(locate(NAME, Paths.get(""))
                .orElseThrow(() -> new Failure("Plait has no program for "
                        + Coordinates.platform() + ": the build's repositories did not supply " + Coordinates.PROGRAM
                        + ":"
                        + Coordinates.VERSION + " for it, and `" + NAME + "` is not on the PATH. Build one with"
                        + " `cargo install --locked --path .` in a checkout of Plait")));
    }

    /** The file that a path or a name stands for. */
    public static Optional<Path> locate(String name, Path folder) {
        Stream<File> candidates = isPath(name)
                ? Stream.of(folder.resolve(name).toFile())
                : Stream.of(Objects.toString(System.getenv("PATH"), "").split(File.pathSeparator))
                        .map(place -> new File(place, name));
        return candidates
                .flatMap(it -> Stream.of(it, new File(it + ".exe")))
                .filter(it -> it.isFile() && it.canExecute())
                .map(File::toPath)
                .findFirst();
    }

    private static boolean isPath(String name) {
        return Paths.get(name).getParent() != null;
    }

    public Path file() {
        return file;
    }

    /** Another version's output would not fit the precompiled support. */
    void requireThisVersion() throws IOException {
        String said = String.join(" ", Command.run(new ProcessBuilder(file.toString(), "--version"), UTF_8).lines);
        if (!said.equals(NAME + " " + Coordinates.VERSION.replace("-SNAPSHOT", ""))) {
            throw new Failure(file + " is not version " + Coordinates.VERSION + " of Plait; it says: " + said);
        }
    }

    /** Runs it in the module's folder, and passes on what it says. The arguments go through {@code argumentFile}. */
    public void run(List<String> arguments, Compilation module, Path argumentFile, Log log) throws IOException {
        ProcessBuilder builder =
                new ProcessBuilder(file.toString(), Command.argumentFile(argumentFile, arguments, UTF_8));
        builder.directory(module.folder.toFile()).environment().put("NO_COLOR", "1");
        // Signatures come from the JDK that compiles, unless it is too old to have this file.
        if (Files.exists(module.jdk.resolve("lib/modules"))) {
            builder.environment().put("JAVA_HOME", module.jdk.toString());
        }
        log.debug.accept("Running " + builder.command());
        Command command = Command.run(builder, UTF_8);
        List<String> errors = Diagnostics.relay(command.lines, log);
        if (command.status == INPUT_HAS_ERRORS) {
            throw new Failure("Plait found errors", true, errors);
        }
        if (command.status != 0) {
            throw new Failure(file + " ended with status " + command.status, false, errors);
        }
    }
}
