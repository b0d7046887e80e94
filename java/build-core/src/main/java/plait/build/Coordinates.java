package plait.build;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.Properties;

/** The Maven coordinates of what the plugins need beside themselves. */
public final class Coordinates {
    public static final String VERSION = version();

    /** The precompiled support. */
    public static final String SUPPORT = "plait:plait-runtime";

    /** The program, as an artifact of type {@code exe} with the {@link #platform} as its classifier. */
    public static final String PROGRAM = "plait:plait-program";

    private Coordinates() {}

    /** This machine, in the words that protoc's artifacts use. java/program/pom.xml gives the same names. */
    public static String platform() {
        String system = System.getProperty("os.name").toLowerCase(Locale.ROOT).replaceAll("\\W", "");
        String processor = System.getProperty("os.arch").toLowerCase(Locale.ROOT);
        return system.replaceFirst("^mac.*", "osx").replaceFirst("^windows.*", "windows")
                + "-"
                + processor.replaceFirst("^amd64$", "x86_64").replaceFirst("^(aarch64|arm64)$", "aarch_64");
    }

    private static String version() {
        Properties properties = new Properties();
        try (InputStream stream = Coordinates.class.getResourceAsStream("version.properties")) {
            properties.load(stream);
        } catch (IOException cause) {
            throw new UncheckedIOException(cause);
        }
        return properties.getProperty("version");
    }
}
