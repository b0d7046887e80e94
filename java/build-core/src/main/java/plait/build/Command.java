package plait.build;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.InterruptedIOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;

/** A process that has run to its end. */
final class Command {
    final int status;
    /** Standard output and standard error. */
    final List<String> lines;

    private Command(int status, List<String> lines) {
        this.status = status;
        this.lines = lines;
    }

    static Command run(ProcessBuilder builder, Charset charset) throws IOException {
        Process process = builder.redirectErrorStream(true).start();
        try (BufferedReader output = new BufferedReader(new InputStreamReader(process.getInputStream(), charset))) {
            process.getOutputStream().close();
            List<String> lines = output.lines().collect(Collectors.toList());
            return new Command(process.waitFor(), lines);
        } catch (InterruptedException cause) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("Plait was interrupted");
        } finally {
            process.destroy();
        }
    }

    /** Writes arguments to a file in javac's syntax, as Windows limits a command line, and returns {@code @file}. */
    static String argumentFile(Path file, List<String> arguments, Charset charset) throws IOException {
        Folders.write(
                file,
                arguments.stream()
                        .map(Command::line)
                        .collect(Collectors.joining())
                        .getBytes(charset));
        return "@" + file;
    }

    private static String line(String argument) {
        String escaped = argument.replace("\\", "\\\\")
                .replace("\"", "\\\"")
                .replace("\n", "\\n")
                .replace("\r", "\\r");
        return "\"" + escaped + "\"\n";
    }
}
