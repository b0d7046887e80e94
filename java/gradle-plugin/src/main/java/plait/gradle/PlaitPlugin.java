package plait.gradle;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.gradle.api.Plugin;
import org.gradle.api.Project;
import org.gradle.api.artifacts.Configuration;
import org.gradle.api.file.ConfigurableFileCollection;
import org.gradle.api.file.FileCollection;
import org.gradle.api.plugins.JavaPlugin;
import org.gradle.api.tasks.PathSensitivity;
import org.gradle.api.tasks.SourceSet;
import org.gradle.api.tasks.SourceSetContainer;
import org.gradle.api.tasks.bundling.Zip;
import org.gradle.api.tasks.compile.JavaCompile;
import org.gradle.api.tasks.testing.Test;
import plait.build.Coordinates;
import plait.build.Overlay;
import plait.build.Program;
import plait.build.Settings;

/** Adds the tasks {@code plaitOptimise} and {@code plaitTest} to a Java project, and optimises its archives. */
public final class PlaitPlugin implements Plugin<Project> {
    static final String OPTIMISE = "plaitOptimise";
    static final String TEST = "plaitTest";

    @Override
    public void apply(Project project) {
        PlaitExtension extension = project.getExtensions().create("plait", PlaitExtension.class);
        project.getPlugins().withType(JavaPlugin.class, java -> project.afterEvaluate(it -> wire(project, extension)));
    }

    /** Runs when the script has had its say, so that Plait's action on an archive comes after the script's. */
    private static void wire(Project project, PlaitExtension extension) {
        if (isOn(project, "plait.skip", extension.getSkip())) {
            return;
        }
        File overlay = buildFile(project, "plait/overlay");
        Versions.register(project, OPTIMISE, OptimiseTask.class, task -> configure(task, project, extension, overlay));
        Versions.configureEach(project, Zip.class, archive -> {
            if (extension.getArchives().contains(archive.getName())) {
                archive.getInputs()
                        .files(project.files(overlay).builtBy(OPTIMISE))
                        .withPropertyName("plaitOverlay")
                        .withPathSensitivity(PathSensitivity.RELATIVE);
                archive.doLast(new OptimiseArchive(Versions.archive(archive), overlay));
            }
        });
        FileCollection rewritten =
                project.files(Overlay.classesIn(overlay.toPath()).toFile()).builtBy(OPTIMISE);
        OriginalsForTests.announce(
                project, project.getLayout().getBuildDirectory().get().getAsFile(), overlay);
        Versions.configureEach(project, Test.class, test -> {
            boolean hasOthers =
                    project.getParent() != null || !project.getChildProjects().isEmpty();
            if (hasOthers && !test.getName().equals(TEST)) {
                OriginalsForTests.addTo(test, project);
            }
        });
        Versions.register(project, TEST, Test.class, copy -> {
            Test test = (Test) project.getTasks().getByName(JavaPlugin.TEST_TASK_NAME);
            SecondTestRun.configure(
                    copy, test, rewritten.plus(test.getClasspath().minus(OriginalsForTests.all(project))));
        });
        if (isOn(project, "plait.test", extension.getTest())) {
            project.getTasks().getByName("check").dependsOn(TEST);
        }
    }

    private static void configure(OptimiseTask task, Project project, PlaitExtension extension, File overlay) {
        SourceSetContainer sourceSets = (SourceSetContainer) project.property("sourceSets");
        SourceSet main = sourceSets.getByName(SourceSet.MAIN_SOURCE_SET_NAME);
        JavaCompile compile = (JavaCompile) project.getTasks().getByName(main.getCompileJavaTaskName());
        task.setGroup("build");
        task.setDescription("Rewrites the main sources, compiles the files that changed, and writes Plait's report.");
        task.getOutputs().upToDateWhen(new OptimiseTask.HasSucceeded());
        task.overlay = overlay;
        task.folder = project.getProjectDir();
        task.projectGroup = project.getGroup() + project.getPath();
        task.projectName = project.getName();
        task.settings = settings(project, extension);
        task.executable = property(project, "plait.executable").orElse(extension.getExecutable());
        task.options = project.provider(() -> CompilerSettings.options(compile));
        task.jdk = project.provider(() -> CompilerSettings.javac(compile));
        task.classes = project.provider(() -> Versions.classes(compile));
        task.compiled = lazily(project, () -> Versions.classes(compile)).builtBy(compile);
        FileCollection generated = lazily(
                        project, () -> Versions.generatedSources(compile).orElse(null))
                .builtBy(compile);
        task.sources = lazily(project, compile::getSource)
                .plus(generated)
                .getAsFileTree()
                .matching(it -> it.include("**/*.java"));
        task.classPath = lazily(project, compile::getClasspath);
        task.processorPath = lazily(project, () -> compile.getOptions().getAnnotationProcessorPath());
        task.otherSources = lazily(project, () -> versionedSources(sourceSets));
        task.support = resolved(project, Coordinates.SUPPORT + ":" + Coordinates.VERSION + "@jar");
        task.program = task.executable == null
                ? resolved(
                        project,
                        Coordinates.PROGRAM + ":" + Coordinates.VERSION + ":" + Coordinates.platform() + "@exe")
                : project.files(Program.locate(task.executable, task.folder.toPath())
                        .map(Path::toFile)
                        .map(it -> new Object[] {it})
                        .orElse(new Object[0]));
        task.settingsFiles = settingsFiles(project, main, task.settings);
    }

    private static Settings settings(Project project, PlaitExtension extension) {
        Settings settings = new Settings();
        settings.config = absolute(project, extension.getConfig());
        settings.profile = property(project, "plait.profile")
                .map(name -> project.getRootDir().toPath().resolve(name).toFile())
                .orElse(absolute(project, extension.getProfile()));
        settings.report = Optional.ofNullable(absolute(project, extension.getReport()))
                .orElse(buildFile(project, "reports/plait/report.html"));
        settings.keepLines = extension.getKeepLines();
        settings.runtimePackage = extension.getRuntimePackage();
        // A Groovy script may have put in strings of its own kind.
        for (Object argument : (List<?>) extension.getArguments()) {
            settings.arguments.add(argument.toString());
        }
        return settings;
    }

    private static FileCollection settingsFiles(Project project, SourceSet main, Settings settings) {
        List<Path> starts = new ArrayList<>();
        main.getJava().getSrcDirs().forEach(folder -> starts.add(folder.toPath()));
        starts.add(project.getProjectDir().toPath());
        return lazily(
                project, () -> settings.files(starts).stream().map(Path::toFile).collect(Collectors.toList()));
    }

    /** Those of source sets named as for a multi-release jar, such as {@code java11}. */
    private static List<FileCollection> versionedSources(SourceSetContainer sourceSets) {
        List<FileCollection> sources = new ArrayList<>();
        for (SourceSet set : sourceSets) {
            if (set.getName().matches("(java|main|jdk)\\D*\\d+")
                    && !set.getName().contains("Test")) {
                sources.add(set.getJava());
            }
        }
        return sources;
    }

    /** Empty if no repository has it, which is for the task to warn of. */
    private static FileCollection resolved(Project project, String notation) {
        Configuration configuration = project.getConfigurations()
                .detachedConfiguration(project.getDependencies().create(notation));
        return configuration
                .getIncoming()
                .artifactView(view -> view.lenient(true))
                .getFiles();
    }

    private static ConfigurableFileCollection lazily(Project project, Callable<?> files) {
        return project.files(files);
    }

    private static File absolute(Project project, File file) {
        return file == null ? null : project.file(file);
    }

    private static File buildFile(Project project, String name) {
        return project.getLayout().getBuildDirectory().file(name).get().getAsFile();
    }

    private static Optional<String> property(Project project, String name) {
        return Optional.ofNullable(project.findProperty(name)).map(Object::toString);
    }

    /** A property outranks the script, and is true if it has no value. */
    private static boolean isOn(Project project, String name, boolean otherwise) {
        return property(project, name).map(value -> !value.equals("false")).orElse(otherwise);
    }
}
