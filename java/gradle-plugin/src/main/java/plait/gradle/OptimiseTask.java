package plait.gradle;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.gradle.api.DefaultTask;
import org.gradle.api.Task;
import org.gradle.api.file.FileCollection;
import org.gradle.api.logging.Logger;
import org.gradle.api.provider.Provider;
import org.gradle.api.specs.Spec;
import org.gradle.api.tasks.Classpath;
import org.gradle.api.tasks.Input;
import org.gradle.api.tasks.InputFiles;
import org.gradle.api.tasks.OutputDirectory;
import org.gradle.api.tasks.OutputFile;
import org.gradle.api.tasks.PathSensitive;
import org.gradle.api.tasks.PathSensitivity;
import org.gradle.api.tasks.TaskAction;
import plait.build.Compilation;
import plait.build.CompilerOptions;
import plait.build.Coordinates;
import plait.build.Failure;
import plait.build.Folders;
import plait.build.Log;
import plait.build.Optimiser;
import plait.build.Overlay;
import plait.build.Program;
import plait.build.Settings;

/**
 * Rewrites the main sources, and compiles the files that changed. Whatever goes wrong, it warns and leaves no classes.
 *
 * <p>For the configuration cache, it holds only values, providers and file collections, and never asks for its project.
 * The plugin sets the fields.
 */
public class OptimiseTask extends DefaultTask {
    File folder;
    String projectGroup;
    String projectName;
    Settings settings;
    String executable;
    Provider<List<String>> options;
    Provider<String> jdk;
    Provider<File> classes;
    FileCollection compiled;
    FileCollection sources;
    FileCollection otherSources;
    FileCollection classPath;
    FileCollection processorPath;
    FileCollection program;
    FileCollection support;
    FileCollection settingsFiles;
    File overlay;

    /** The task runs again after a failure, which may have been the machine's. */
    static final class HasSucceeded implements Spec<Task> {
        @Override
        public boolean isSatisfiedBy(Task task) {
            String[] files = ((OptimiseTask) task).overlay.list();
            return files != null && files.length > 0;
        }
    }

    @Input
    public List<String> getFlags() {
        List<String> flags =
                new ArrayList<>(Arrays.asList(projectGroup, projectName, String.valueOf(executable), jdk.get()));
        flags.addAll(settings.rewritingFlags());
        flags.addAll(options.get());
        return flags;
    }

    @InputFiles
    @PathSensitive(PathSensitivity.RELATIVE)
    public FileCollection getSources() {
        return sources;
    }

    @InputFiles
    @PathSensitive(PathSensitivity.RELATIVE)
    public FileCollection getOtherSources() {
        return otherSources;
    }

    @InputFiles
    @PathSensitive(PathSensitivity.RELATIVE)
    public FileCollection getCompiled() {
        return compiled;
    }

    /** Not a compile class path to Gradle: Plait reads private constants in it. */
    @Classpath
    public FileCollection getClassPath() {
        return classPath;
    }

    @Classpath
    public FileCollection getProcessorPath() {
        return processorPath;
    }

    @InputFiles
    @PathSensitive(PathSensitivity.NONE)
    public FileCollection getProgram() {
        return program;
    }

    @Classpath
    public FileCollection getSupport() {
        return support;
    }

    @InputFiles
    @PathSensitive(PathSensitivity.ABSOLUTE)
    public FileCollection getSettingsFiles() {
        return settingsFiles;
    }

    @OutputDirectory
    public File getOverlay() {
        return overlay;
    }

    @OutputFile
    public File getReport() {
        return settings.report;
    }

    @TaskAction
    public void optimise() throws IOException {
        Folders.delete(overlay.toPath());
        if (sources.isEmpty()) {
            new Overlay().save(overlay.toPath());
            return;
        }
        try {
            Path work = getTemporaryDir().toPath();
            Program found = findProgram(work);
            if (support.isEmpty()) {
                throw new Failure(
                        "the project's repositories did not supply " + Coordinates.SUPPORT + ":" + Coordinates.VERSION);
            }
            Optimiser.optimise(found, support.getSingleFile().toPath(), compilation(), settings, work, logOf(this))
                    .save(overlay.toPath());
        } catch (IOException | RuntimeException | LinkageError cause) {
            getLogger().warn(Optimiser.warningFor(cause));
            getLogger().debug("The cause", cause);
            Folders.delete(overlay.toPath());
        }
    }

    private Program findProgram(Path work) throws IOException {
        if (executable != null) {
            return Program.named(executable, folder.toPath());
        }
        return program.isEmpty()
                ? Program.installed()
                : Program.resolved(program.getSingleFile().toPath(), work);
    }

    private Compilation compilation() throws IOException {
        Compilation module = new Compilation();
        module.folder = folder.toPath();
        module.group = projectGroup;
        module.name = projectName;
        module.sources = paths(sources);
        module.otherSources = paths(otherSources);
        module.classes = classes.get().toPath();
        module.classPath = paths(classPath);
        module.jdk = Compilation.jdkOf(jdk.get(), module.folder);
        List<String> all = new ArrayList<>(options.get());
        if (!processorPath.isEmpty()) {
            Collections.addAll(all, "-processorpath", processorPath.getAsPath());
        } else if (!Versions.findsProcessorsOnClassPath()) {
            all.add("-proc:none");
        }
        module.options = new CompilerOptions(all, module.folder);
        return module;
    }

    private static List<Path> paths(FileCollection files) {
        return files.getFiles().stream().filter(File::exists).map(File::toPath).collect(Collectors.toList());
    }

    static Log logOf(Task task) {
        Logger logger = task.getLogger();
        return new Log(logger::debug, logger::lifecycle, logger::warn, logger::error);
    }
}
