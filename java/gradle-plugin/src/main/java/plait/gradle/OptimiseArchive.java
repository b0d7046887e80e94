package plait.gradle;

import java.io.File;
import java.io.IOException;
import org.gradle.api.Action;
import org.gradle.api.Task;
import org.gradle.api.file.FileCollection;
import plait.build.Archive;
import plait.build.Optimiser;
import plait.build.Overlay;

/** The last action of a task that makes an archive. It is no lambda, as Gradle must know it again in the next build. */
final class OptimiseArchive implements Action<Task> {
    private final FileCollection archive;
    private final File overlayFolder;

    OptimiseArchive(FileCollection archive, File overlayFolder) {
        this.archive = archive;
        this.overlayFolder = overlayFolder;
    }

    @Override
    public void execute(Task task) {
        try {
            Overlay overlay = Overlay.read(overlayFolder.toPath());
            File file = archive.getSingleFile();
            if (!overlay.isEmpty() && !Archive.optimise(file.toPath(), overlay, OptimiseTask.logOf(task))) {
                task.getLogger()
                        .warn(
                                "Plait's classes were not packaged: {} does not hold the classes as they were compiled",
                                file);
            }
        } catch (IOException | RuntimeException | LinkageError cause) {
            // Another plugin may have brought an older version of a library that Plait uses.
            task.getLogger().warn(Optimiser.warningFor(cause));
        }
    }
}
