package plait.maven;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.plugins.annotations.ResolutionScope;

/** Rewrites the main sources into the build folder, and has the compiler read them from there. */
@Mojo(
        name = "transform",
        defaultPhase = LifecyclePhase.PROCESS_SOURCES,
        requiresDependencyResolution = ResolutionScope.COMPILE,
        threadSafe = true)
public final class TransformMojo extends PlaitMojo {
    /** Where the rewritten sources go. */
    @Parameter(defaultValue = "${project.build.directory}/plait/sources", required = true)
    private File outputDirectory;

    /** Where the report goes: a page if the name ends in .html, or else JSON. */
    @Parameter(property = "plait.report", defaultValue = "${project.build.directory}/plait/report.html")
    private File report;

    /** Keeps the number of every original line, for stack traces, debuggers and coverage. */
    @Parameter(property = "plait.keepLines", defaultValue = "true")
    private boolean keepLines;

    /** The package of the run-time support. By default it is the jar's, or else one for this artifact alone. */
    @Parameter(property = "plait.runtimePackage")
    private String runtimePackage;

    @Override
    void run(Program program, List<Path> sources) throws IOException, MojoExecutionException, MojoFailureException {
        List<String> arguments = inputArguments(sources);
        arguments.add("--output=" + outputDirectory);
        arguments.add("--report=" + report);
        arguments.add("--keep-lines=" + keepLines);
        supportPackage().ifPresent(name -> arguments.add("--runtime-package=" + name));
        runUnlessCurrent(program, arguments, sources, "transform", outputDirectory.toPath(), report.toPath());
        new SourceRoots(project, compiler()).replaceWith(outputDirectory.toPath());
        if (compiler().hasOwnSourceRoots()) {
            getLog().warn("The compiler's configuration sets compileSourceRoots, so it may ignore " + outputDirectory);
        }
    }

    /**
     * A copy of the support that merely happens to be on the class path may be absent, or of another version, when the
     * program runs. So without the jar as a lasting dependency, each artifact carries a copy under a name of its own.
     */
    private Optional<String> supportPackage() {
        if (runtimePackage != null || project.getArtifacts().stream().anyMatch(TransformMojo::isLastingSupport)) {
            return Optional.ofNullable(runtimePackage);
        }
        String artifact = project.getGroupId() + "_" + project.getArtifactId();
        return Optional.of("plait.runtime." + artifact.replaceAll("\\W|^(?=\\d)", "_"));
    }

    private static boolean isLastingSupport(Artifact artifact) {
        return artifact.getGroupId().equals("plait")
                && artifact.getArtifactId().equals("plait-runtime")
                && Artifact.SCOPE_COMPILE.equals(artifact.getScope())
                && !artifact.isOptional();
    }
}
