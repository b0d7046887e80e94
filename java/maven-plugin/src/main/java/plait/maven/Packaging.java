package plait.maven;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.project.MavenProject;
import plait.build.Archive;
import plait.build.Folders;
import plait.build.Log;
import plait.build.Optimiser;
import plait.build.Overlay;

/** Keeps one module's archives in step with its overlay. */
final class Packaging {
    private final MavenProject project;
    private final Path folder;
    private final boolean isTested;
    private final Log log;
    private final Consumer<String> warn;
    /** The size and time of each archive when it was last looked at. */
    private final Map<Path, String> seen = new HashMap<>();

    private final Map<Path, Optional<Path>> copies = new HashMap<>();
    private Overlay overlay;
    private boolean hasWarned;

    /** {@code isTested}: whether the user wants the rewritten classes tested. */
    Packaging(MavenProject project, Path folder, boolean isTested, Log log, Consumer<String> warn) {
        this.project = project;
        this.folder = folder;
        this.isTested = isTested;
        this.log = log;
        this.warn = warn;
    }

    Path overlayFolder() {
        return folder.resolve("overlay");
    }

    boolean isTested() {
        return isTested;
    }

    boolean hasArchives() {
        return !archives().isEmpty();
    }

    void use(Overlay overlay) {
        this.overlay = overlay;
    }

    /** Optimises the archives that are new since the last call. */
    synchronized void update() {
        for (Path archive : archives()) {
            try {
                if (!version(archive).equals(seen.put(archive, version(archive)))
                        && Archive.optimise(archive, overlay, log)) {
                    seen.put(archive, version(archive));
                    copies.remove(archive);
                    Set<String> record = recorded();
                    record.add(folder.relativize(archive).toString());
                    Files.write(recordFile(), record);
                }
            } catch (IOException | RuntimeException cause) {
                warn.accept(Optimiser.warningFor(cause));
                hasWarned = true;
            }
        }
    }

    /** At the end of the module's build. */
    synchronized void warnIfUnused() {
        if (hasArchives() && !Files.exists(recordFile()) && !hasWarned) {
            warn.accept("Plait's classes were not packaged: none of " + archives()
                    + " holds the classes as they were compiled");
        }
    }

    synchronized boolean holds(File archive) {
        return archive != null && seen.containsKey(archive.toPath().toAbsolutePath());
    }

    /** A copy of an archive with the original classes, under the same name, as a module's may be taken from it. */
    synchronized Optional<Path> withOriginals(File file) {
        return copies.computeIfAbsent(file.toPath().toAbsolutePath(), archive -> {
            Path copy = folder.resolve("for-tests").resolve(archive.getFileName());
            try {
                return Archive.copyWithOriginals(archive, overlay, copy) ? Optional.of(copy) : Optional.empty();
            } catch (IOException cause) {
                warn.accept("Tests will see the rewritten classes in " + archive + ": " + cause);
                return Optional.empty();
            }
        });
    }

    /**
     * Takes back what earlier builds made. The archives have to go, as the plugins that make them would find them up to
     * date. So does the main one in any case, which may have taken in another module's classes.
     */
    void withdraw() throws IOException {
        List<Path> earlier =
                recorded().stream().map(it -> folder.resolve(it).normalize()).collect(Collectors.toList());
        String extension = project.getArtifact().getArtifactHandler().getExtension();
        earlier.add(
                Paths.get(project.getBuild().getDirectory(), project.getBuild().getFinalName() + "." + extension));
        for (Path archive : earlier) {
            Path copy = folder.resolve("restored");
            if (!archives().contains(archive)) {
                if (isArchive(archive) && archive.startsWith(project.getBuild().getDirectory())) {
                    Files.delete(archive);
                }
            } else if (Archive.copyWithOriginals(archive, Overlay.read(overlayFolder()), copy)) {
                // The goal runs after packaging, and nothing would make this one again.
                Files.move(copy, archive, StandardCopyOption.REPLACE_EXISTING);
            }
        }
        Folders.delete(folder);
    }

    /** What this build has packaged so far. */
    private List<Path> archives() {
        List<Artifact> artifacts = new ArrayList<>(project.getAttachedArtifacts());
        artifacts.add(0, project.getArtifact());
        return artifacts.stream()
                .map(Artifact::getFile)
                .filter(Objects::nonNull)
                .map(file -> file.toPath().toAbsolutePath())
                .filter(Packaging::isArchive)
                .distinct()
                .collect(Collectors.toList());
    }

    private static boolean isArchive(Path file) {
        return file.getFileName().toString().matches(".*\\.([jwh]ar|[hj]pi|zip)") && Files.isRegularFile(file);
    }

    private static String version(Path file) throws IOException {
        return Files.size(file) + " " + Files.getLastModifiedTime(file);
    }

    private Path recordFile() {
        return folder.resolve("archives.txt");
    }

    private Set<String> recorded() throws IOException {
        return Files.exists(recordFile()) ? new TreeSet<>(Files.readAllLines(recordFile())) : new TreeSet<>();
    }
}
