package plait.maven;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugin.logging.Log;

/** The installed program {@code transform}. */
final class Program {
    private static final int INPUT_HAS_ERRORS = 1;

    private final Path file;
    private final Path folder;

    private Program(Path file, Path folder) {
        this.file = file;
        this.folder = folder;
    }

    /** {@code name} is a path from {@code folder}, where the program will run, or a name on the PATH. */
    static Program find(String name, Path folder) throws MojoExecutionException {
        boolean isPath = Paths.get(name).getParent() != null;
        Stream<File> candidates = isPath
                ? Stream.of(folder.resolve(name).toFile())
                : Stream.of(Objects.toString(System.getenv("PATH"), "").split(File.pathSeparator))
                        .map(place -> new File(place, name));
        File found = candidates
                .flatMap(it -> Stream.of(it, new File(it + ".exe")))
                .filter(it -> it.isFile() && it.canExecute())
                .findFirst()
                .orElseThrow(() -> new MojoExecutionException("Plait's program " + name + " was not found"
                        + (isPath ? "" : " on the PATH")
                        + ". Install it with `cargo install --locked --path .` in a checkout of Plait,"
                        + " name it with -Dplait.executable=FILE, or build without it with -Dplait.skip"));
        return new Program(found.toPath().toAbsolutePath(), folder);
    }

    Path file() {
        return file;
    }

    /** Runs it to its end, and passes on what it says. */
    void run(List<String> arguments, Log log) throws IOException, MojoExecutionException, MojoFailureException {
        List<String> command = new ArrayList<>(arguments);
        command.add(0, file.toString());
        log.debug("Running " + command);
        ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true);
        builder.environment().put("NO_COLOR", "1");
        // Signatures come from the JDK that compiles, unless it is too old to have this file.
        if (Files.exists(Paths.get(System.getProperty("java.home"), "lib", "modules"))) {
            builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        }
        Process process = builder.start();
        try (BufferedReader output = new BufferedReader(new InputStreamReader(process.getInputStream(), UTF_8))) {
            process.getOutputStream().close();
            List<String> errors = Diagnostics.relay(output.lines().collect(Collectors.toList()), log);
            requireSuccess(process.waitFor(), String.join(System.lineSeparator(), errors));
        } catch (InterruptedException cause) {
            Thread.currentThread().interrupt();
            throw new MojoExecutionException("Plait was interrupted", cause);
        } finally {
            process.destroy();
        }
    }

    private void requireSuccess(int status, String errors) throws MojoExecutionException, MojoFailureException {
        if (status == INPUT_HAS_ERRORS) {
            throw new MojoFailureException("Plait found errors:" + System.lineSeparator() + errors);
        }
        if (status != 0) {
            throw new MojoExecutionException(file + " ended with status " + status + System.lineSeparator() + errors);
        }
    }
}
