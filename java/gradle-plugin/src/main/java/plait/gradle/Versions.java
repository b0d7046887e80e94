package plait.gradle;

import java.io.File;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.gradle.api.Action;
import org.gradle.api.GradleException;
import org.gradle.api.Project;
import org.gradle.api.Task;
import org.gradle.api.file.FileCollection;
import org.gradle.api.tasks.bundling.AbstractArchiveTask;
import org.gradle.api.tasks.compile.JavaCompile;
import org.gradle.api.tasks.testing.Test;
import org.gradle.util.GradleVersion;

/** What differs between the versions of Gradle, from 4.4 on. */
final class Versions {
    private Versions() {}

    static boolean isAtLeast(String version) {
        return GradleVersion.current().getBaseVersion().compareTo(GradleVersion.version(version)) >= 0;
    }

    static <T extends Task> void register(Project project, String name, Class<T> type, Action<T> configure) {
        if (isAtLeast("4.9")) {
            project.getTasks().register(name, type, configure);
        } else {
            project.getTasks().create(name, type, configure);
        }
    }

    static <T extends Task> void configureEach(Project project, Class<T> type, Action<T> configure) {
        if (isAtLeast("4.9")) {
            project.getTasks().withType(type).configureEach(configure);
        } else {
            project.getTasks().withType(type).all(configure);
        }
    }

    /** The archive that a task writes, without a dependency on the task. */
    static FileCollection archive(AbstractArchiveTask task) {
        Callable<File> file =
                () -> isAtLeast("5.1") ? task.getArchiveFile().get().getAsFile() : (File) call(task, "getArchivePath");
        return task.getProject().files(file);
    }

    static Optional<Integer> release(JavaCompile compile) {
        return Optional.ofNullable(
                isAtLeast("6.6") ? compile.getOptions().getRelease().getOrNull() : null);
    }

    static List<String> compilerArguments(JavaCompile compile) {
        List<?> arguments = isAtLeast("4.5")
                ? compile.getOptions().getAllCompilerArgs()
                : compile.getOptions().getCompilerArgs();
        // A Groovy script may have put in strings of its own kind.
        List<String> texts = new ArrayList<>();
        arguments.forEach(argument -> texts.add(String.valueOf(argument)));
        return texts;
    }

    /** The toolchain's JDK. */
    static Optional<File> jdk(JavaCompile compile) {
        boolean hasOne = isAtLeast("6.7") && compile.getJavaCompiler().isPresent();
        return Optional.ofNullable(
                hasOne
                        ? compile.getJavaCompiler()
                                .get()
                                .getMetadata()
                                .getInstallationPath()
                                .getAsFile()
                        : null);
    }

    static File classes(JavaCompile compile) {
        return isAtLeast("6.1")
                ? compile.getDestinationDirectory().get().getAsFile()
                : (File) call(compile, "getDestinationDir");
    }

    static Optional<File> generatedSources(JavaCompile compile) {
        return Optional.ofNullable(
                isAtLeast("6.3")
                        ? compile.getOptions()
                                .getGeneratedSourceOutputDirectory()
                                .getAsFile()
                                .getOrNull()
                        : (File) call(compile.getOptions(), "getAnnotationProcessorGeneratedSourcesDirectory"));
    }

    /** Before version 5, processors are also found on the compile class path. */
    static boolean findsProcessorsOnClassPath() {
        return !isAtLeast("5.0");
    }

    /** Gives {@code copy} the same JVM, and keeps it on the class path, where the first class of a name wins. */
    static void copyJvm(Test test, Test copy) {
        if (isAtLeast("6.4")) {
            copy.getModularity().getInferModulePath().set(false);
        }
        if (isAtLeast("6.7")) {
            copy.getJavaLauncher().set(test.getJavaLauncher());
        }
    }

    /** For methods that later versions have dropped. */
    private static Object call(Object target, String method) {
        try {
            return target.getClass().getMethod(method).invoke(target);
        } catch (IllegalAccessException | InvocationTargetException | NoSuchMethodException cause) {
            throw new GradleException("Plait does not work with " + GradleVersion.current(), cause);
        }
    }
}
