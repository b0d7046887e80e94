package plait.maven;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import javax.inject.Inject;
import org.apache.maven.plugin.BuildPluginManager;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugin.descriptor.PluginDescriptor;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.plugins.annotations.ResolutionScope;
import plait.build.Compilation;
import plait.build.CompilerOptions;
import plait.build.Coordinates;
import plait.build.Folders;
import plait.build.Optimiser;
import plait.build.Overlay;
import plait.build.Program;

/**
 * Rewrites the compiled and tested main sources, compiles the files that changed, and puts their classes into what is
 * packaged. Whatever goes wrong, it warns, and the original classes are packaged.
 */
@Mojo(
        name = "optimise",
        defaultPhase = LifecyclePhase.PREPARE_PACKAGE,
        requiresDependencyResolution = ResolutionScope.TEST,
        threadSafe = true)
public final class OptimiseMojo extends RewritingMojo {
    /** Runs the module's tests on the rewritten classes too. A failure there fails the build. */
    @Parameter(property = "plait.test", defaultValue = "false")
    private boolean test;

    @Parameter(defaultValue = "${plugin}", readonly = true, required = true)
    private PluginDescriptor plugin;

    @Parameter(defaultValue = "${mojoExecution}", readonly = true, required = true)
    private MojoExecution execution;

    @Inject
    private BuildPluginManager plugins;

    private Packaging packaging;

    @Override
    public void execute() throws MojoExecutionException, MojoFailureException {
        packaging = new Packaging(project, folder(), test, log(), getLog()::warn);
        List<String> goals = session.getGoals();
        boolean isLast = execution.getSource() == MojoExecution.Source.CLI
                && goals.get(goals.size() - 1).endsWith(":optimise");
        if (isLast && !packaging.hasArchives()) {
            // An earlier build's archive may hold other classes than those that Plait would check.
            getLog().info("This build has packaged nothing to optimise. Name the phase `package` before the goal");
            return;
        }
        Overlay overlay = prepare();
        if (skip) {
            return;
        }
        BuildWatcher watcher = BuildWatcher.of(session);
        if (!overlay.isEmpty()) {
            packaging.use(overlay);
            watcher.watch(project, packaging);
        }
        if (test && (!overlay.isEmpty() || watcher.hasOptimisedDependency(project))) {
            new SecondTestRun(session, lifecycle, plugins, getLog()).run(overlay, folder().resolve("tests"));
        }
    }

    private Overlay prepare() {
        try {
            if (runIfWanted()) {
                return Overlay.read(packaging.overlayFolder());
            }
        } catch (IOException | MojoExecutionException | RuntimeException cause) {
            getLog().warn(Optimiser.warningFor(cause));
            getLog().debug(cause);
        }
        try {
            if (stamp().exists()) {
                packaging.withdraw();
                stamp().delete();
            }
        } catch (IOException cause) {
            getLog().warn("Plait cannot remove what it made earlier, so run `mvn clean`: " + cause);
        }
        return new Overlay();
    }

    @Override
    List<Path> sourceRoots(CompilerSettings compiler) {
        SourceRoots roots = new SourceRoots(project, compiler);
        if (roots.areReplaced()) {
            getLog().info("The goal transform has rewritten this module already");
            return Collections.emptyList();
        }
        return roots.compiled();
    }

    @Override
    void run(Compilation module, List<Path> roots, CompilerSettings compiler) throws IOException {
        List<Path> processorPath = repositories().processorPath(compiler.execution);
        module.options = new CompilerOptions(allOptions(module, compiler, processorPath), module.folder);
        Program program = program();
        Path library =
                plugin.getArtifactMap().get(Coordinates.SUPPORT).getFile().toPath();

        Stamp stamp = stamp();
        stamp.addText(Coordinates.VERSION + "\n" + module.options + "\n"
                + settings().rewritingFlags() + "\n" + module.classPath);
        addSettings(stamp, program, module, roots);
        stamp.addContents(module.sources, "");
        stamp.addContents(Arrays.asList(module.classes, library), ".class");
        Path repository =
                session.getRepositorySession().getLocalRepository().getBasedir().toPath();
        for (List<Path> entries : Arrays.asList(module.classPath, processorPath)) {
            for (Path entry : entries) {
                if (entry.startsWith(repository)) {
                    stamp.addFiles(Collections.singletonList(entry), ".class");
                } else {
                    stamp.addContents(Collections.singletonList(entry), ".class");
                }
            }
        }
        if (stamp.isCurrent()) {
            getLog().info("Nothing to optimise - all classes are up to date");
            return;
        }
        packaging.withdraw();
        stamp.delete();
        Optimiser.optimise(program, library, module, settings(), folder(), log())
                .save(packaging.overlayFolder());
        stamp.save();
    }

    /** Processors that run inside Maven may rely on what .mvn/jvm.config opens, which Plait's javac must open too. */
    private static List<String> allOptions(Compilation module, CompilerSettings compiler, List<Path> processorPath) {
        List<String> options = new ArrayList<>(compiler.options());
        if (!processorPath.isEmpty()) {
            Collections.addAll(options, "-processorpath", Folders.joined(processorPath));
        }
        if (module.jdk.equals(Compilation.runningJdk())) {
            ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                    .filter(argument -> argument.matches("--add-(opens|exports)=.*"))
                    .forEach(argument -> options.add("-J" + argument));
        }
        return options;
    }

    private Stamp stamp() {
        return new Stamp(
                work().resolve("optimise.stamp"),
                packaging.overlayFolder(),
                settings().report.toPath());
    }

    private Path folder() {
        return work().resolve("optimise");
    }
}
