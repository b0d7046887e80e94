package plait.maven;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.lifecycle.LifecycleExecutor;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.project.MavenProject;
import org.apache.maven.toolchain.Toolchain;
import org.apache.maven.toolchain.ToolchainManager;
import org.codehaus.plexus.util.DirectoryScanner;
import org.codehaus.plexus.util.xml.Xpp3Dom;
import plait.build.Compilation;

/** What the compiler plugin does with the main sources. */
final class CompilerSettings {
    final Execution execution;
    private final MavenProject project;
    private final MavenSession session;

    private CompilerSettings(Execution execution, MavenProject project, MavenSession session) {
        this.execution = execution;
        this.project = project;
        this.session = session;
    }

    /** Empty if there is nothing to compile. Of several steps, the others are for a descriptor or a later Java. */
    static Optional<CompilerSettings> of(MavenProject project, MavenSession session, LifecycleExecutor lifecycle)
            throws MojoExecutionException {
        List<Execution> all = Execution.allFor("compile", "maven-compiler-plugin", "compile", lifecycle, session);
        all.removeIf(it -> it.isSet("multiReleaseOutput"));
        if (all.isEmpty() && project.getCompileSourceRoots().stream().anyMatch(it -> new File(it).isDirectory())) {
            // Another plugin compiles. The level and the encoding are most likely set in the usual way.
            String goal = "org.apache.maven.plugins:maven-compiler-plugin:compile";
            all = Execution.allFor(goal, "maven-compiler-plugin", "compile", lifecycle, session);
        }
        return all.stream()
                .filter(it -> it.list("includes").stream().anyMatch(name -> !name.endsWith("module-info.java"))
                        || it.list("includes").isEmpty())
                // Where two compile the same files, the classes are the later one's.
                .reduce((first, later) -> later.list("compileSourceRoots").equals(first.list("compileSourceRoots"))
                                && later.list("includes").equals(first.list("includes"))
                                && later.text("outputDirectory").equals(first.text("outputDirectory"))
                        ? later
                        : first)
                .map(it -> new CompilerSettings(it, project, session));
    }

    /** The options that it gives javac, but for the paths. */
    List<String> options() {
        List<String> options = new ArrayList<>();
        if (execution.isSet("debug")) {
            options.add(execution.text("debuglevel").map("-g:"::concat).orElse("-g"));
        }
        if (execution.isSet("parameters")) {
            options.add("-parameters");
        }
        if (execution.isSet("enablePreview")) {
            options.add("--enable-preview");
        }
        if (!add(options, "--release", "release")) {
            add(options, "-source", "source");
            add(options, "-target", "target");
        }
        add(options, "-encoding", "encoding");
        execution.text("proc").ifPresent(mode -> options.add("-proc:" + mode));
        if (!execution.list("annotationProcessors").isEmpty()) {
            Collections.addAll(options, "-processor", String.join(",", execution.list("annotationProcessors")));
        }
        for (Xpp3Dom argument : execution.element("compilerArguments").getChildren()) {
            String name = argument.getName().startsWith("-") ? argument.getName() : "-" + argument.getName();
            Optional<String> value = execution.text(argument);
            if (name.startsWith("-A") && value.isPresent()) {
                options.add(name + "=" + value.get());
            } else {
                options.add(name);
                value.ifPresent(options::add);
            }
        }
        execution.text("compilerArgument").ifPresent(options::add);
        options.addAll(execution.list("compilerArgs"));
        return options;
    }

    private boolean add(List<String> options, String option, String parameter) {
        execution.text(parameter).ifPresent(value -> Collections.addAll(options, option, value));
        return execution.text(parameter).isPresent();
    }

    /** The home of the JDK that compiles, if it is not Maven's. */
    Optional<Path> jdk(ToolchainManager toolchains) throws IOException {
        Map<String, String> wanted = new HashMap<>();
        for (Xpp3Dom requirement : execution.element("jdkToolchain").getChildren()) {
            execution.text(requirement).ifPresent(value -> wanted.put(requirement.getName(), value));
        }
        List<Toolchain> found =
                wanted.isEmpty() ? Collections.emptyList() : toolchains.getToolchains(session, "jdk", wanted);
        Toolchain toolchain = found.isEmpty() ? toolchains.getToolchainFromBuildContext("jdk", session) : found.get(0);
        Optional<String> javac =
                execution.text("executable").filter(it -> execution.isSet("fork") || toolchain != null);
        if (!javac.isPresent() && toolchain != null) {
            javac = Optional.ofNullable(toolchain.findTool("javac"));
        }
        return javac.isPresent() ? Optional.of(Compilation.jdkOf(javac.get(), path(""))) : Optional.empty();
    }

    /** The files in {@code roots} that its includes and excludes let through. */
    List<Path> sourcesIn(List<Path> roots) {
        List<Path> sources = new ArrayList<>();
        for (Path root : roots) {
            DirectoryScanner scanner = new DirectoryScanner();
            scanner.setBasedir(root.toFile());
            scanner.setIncludes(
                    execution.list("includes").isEmpty()
                            ? null
                            : execution.list("includes").toArray(new String[0]));
            scanner.setExcludes(execution.list("excludes").toArray(new String[0]));
            scanner.addDefaultExcludes();
            scanner.scan();
            for (String name : scanner.getIncludedFiles()) {
                if (name.endsWith(".java")) {
                    sources.add(root.resolve(name));
                }
            }
        }
        return sources;
    }

    Path generatedSources() {
        return path(execution.text("generatedSourcesDirectory").orElse("target/generated-sources/annotations"));
    }

    /** Empty if it compiles the project's source folders, as it usually does. */
    List<Path> ownSourceRoots() {
        return execution.list("compileSourceRoots").stream().map(this::path).collect(Collectors.toList());
    }

    Path classes() {
        return Paths.get(project.getBuild().getOutputDirectory());
    }

    private Path path(String name) {
        return project.getBasedir().toPath().resolve(name).normalize();
    }
}
