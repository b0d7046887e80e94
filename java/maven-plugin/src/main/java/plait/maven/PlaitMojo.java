package plait.maven;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import javax.inject.Inject;
import org.apache.maven.artifact.DependencyResolutionRequiredException;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.lifecycle.LifecycleExecutor;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;
import org.apache.maven.toolchain.ToolchainManager;
import org.eclipse.aether.RepositorySystem;
import plait.build.Compilation;
import plait.build.CompilerOptions;
import plait.build.Failure;
import plait.build.Log;
import plait.build.Program;
import plait.build.Settings;

/** What all goals share: they hand the main sources to the program, as the compiler sees them. */
abstract class PlaitMojo extends AbstractMojo {
    @Parameter(defaultValue = "${project}", readonly = true, required = true)
    MavenProject project;

    @Parameter(defaultValue = "${session}", readonly = true, required = true)
    MavenSession session;

    /** Does nothing, so that the build is as it would be without Plait. */
    @Parameter(property = "plait.skip", defaultValue = "false")
    boolean skip;

    /** The program: a path, or a name to look for on the PATH. By default it comes from the Maven repository. */
    @Parameter(property = "plait.executable")
    private String executable;

    /** A file to read instead of the nearest plait.toml. */
    @Parameter(property = "plait.config")
    private File config;

    /** Further flags for the program. */
    @Parameter(property = "plait.arguments")
    private List<String> arguments = new ArrayList<>();

    @Inject
    LifecycleExecutor lifecycle;

    @Inject
    private RepositorySystem repositorySystem;

    @Inject
    private ToolchainManager toolchains;

    @Override
    public void execute() throws MojoExecutionException, MojoFailureException {
        try {
            runIfWanted();
        } catch (Failure failure) {
            if (failure.isInSources()) {
                throw new MojoFailureException(failure.inFull());
            }
            throw new MojoExecutionException(failure.inFull());
        } catch (IOException cause) {
            throw new MojoExecutionException("Plait could not run: " + cause, cause);
        }
    }

    /** Returns whether there was anything to run on. */
    final boolean runIfWanted() throws IOException, MojoExecutionException {
        if (skip) {
            getLog().info("Plait is skipped");
            return false;
        }
        Optional<CompilerSettings> compiler = CompilerSettings.of(project, session, lifecycle);
        List<Path> roots = compiler.map(this::sourceRoots).orElse(Collections.emptyList());
        if (roots.isEmpty()) {
            getLog().info("No sources");
            return false;
        }
        Compilation module = compilation(compiler.get(), roots);
        int release = module.options.release();
        if (release < Compilation.OLDEST_RELEASE) {
            getLog().warn("Plait is skipped: it needs Java " + Compilation.OLDEST_RELEASE + ", not " + release);
            return false;
        }
        run(module, roots, compiler.get());
        return true;
    }

    /** The folders that the goal reads. They exist. */
    List<Path> sourceRoots(CompilerSettings compiler) {
        return new SourceRoots(project, compiler).originals();
    }

    abstract void run(Compilation module, List<Path> roots, CompilerSettings compiler) throws IOException;

    private Compilation compilation(CompilerSettings compiler, List<Path> roots) throws IOException {
        Compilation module = new Compilation();
        module.folder = project.getBasedir().toPath();
        module.group = project.getGroupId();
        module.name = project.getArtifactId();
        module.sources = compiler.sourcesIn(roots);
        module.classes = compiler.classes();
        module.options = new CompilerOptions(compiler.options(), module.folder);
        module.jdk = compiler.jdk(toolchains).orElse(module.jdk);
        try {
            module.classPath = project.getCompileClasspathElements().stream()
                    .map(Paths::get)
                    .filter(entry -> !entry.equals(module.classes) && Files.exists(entry))
                    .collect(Collectors.toList());
        } catch (DependencyResolutionRequiredException cause) {
            throw new Failure(cause.getMessage());
        }
        return module;
    }

    Settings settings() {
        Settings settings = new Settings();
        settings.config = config;
        settings.arguments = arguments;
        return settings;
    }

    final Repositories repositories() {
        return new Repositories(repositorySystem, session, project);
    }

    final Program program() throws IOException {
        if (executable != null) {
            return Program.named(executable, project.getBasedir().toPath());
        }
        Optional<Path> artifact = repositories().program(getLog());
        return artifact.isPresent() ? Program.resolved(artifact.get(), work()) : Program.installed();
    }

    final Path work() {
        return Paths.get(project.getBuild().getDirectory(), "plait");
    }

    final Log log() {
        return new Log(getLog()::debug, getLog()::info, getLog()::warn, getLog()::error);
    }

    /** Adds what the result of every goal depends on, but for the sources and the class path. */
    final void addSettings(Stamp stamp, Program program, Compilation module, List<Path> roots) throws IOException {
        stamp.addText(module.jdk.toString());
        stamp.addFiles(Arrays.asList(program.file(), module.jdk.resolve("release")), "");
        stamp.addFiles(settings().files(Arrays.asList(roots.get(0), module.folder)), "");
    }

    /** Runs the program on folders, unless its last good run for this goal had the same inputs and outputs. */
    final void runUnlessCurrent(String goal, List<String> flags, Compilation module, List<Path> roots, Path... outputs)
            throws IOException {
        List<String> all = new ArrayList<>(goal.equals("check") ? Arrays.asList(goal) : Collections.emptyList());
        roots.forEach(root -> all.add(root.toString()));
        all.addAll(module.programArguments());
        all.addAll(flags);
        Program program = program();
        Stamp stamp = new Stamp(work().resolve(goal + ".stamp"), outputs);
        stamp.addText(String.join("\n", all));
        addSettings(stamp, program, module, roots);
        stamp.addFiles(roots, "");
        stamp.addFiles(module.classPath, ".class");
        if (stamp.isCurrent()) {
            getLog().info("Nothing to " + goal + " - all sources are up to date");
            return;
        }
        program.run(all, module, work().resolve(goal + ".args"), log());
        stamp.save();
    }
}
