package plait.maven;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.plugins.annotations.ResolutionScope;
import plait.build.Compilation;
import plait.build.Settings;

/** Rewrites the main sources into the build folder, and has the compiler read them from there. */
@Mojo(
        name = "transform",
        defaultPhase = LifecyclePhase.PROCESS_SOURCES,
        requiresDependencyResolution = ResolutionScope.COMPILE,
        threadSafe = true)
public final class TransformMojo extends RewritingMojo {
    /** Where the rewritten sources go. */
    @Parameter(defaultValue = "${project.build.directory}/plait/sources", required = true)
    private File outputDirectory;

    @Override
    void run(Compilation module, List<Path> roots, CompilerSettings compiler) throws IOException {
        Settings settings = settings();
        // A copy of the support that merely happens to be on the class path may be absent, or of another version, when
        // the program runs. So without the jar as a lasting dependency, each artifact has a copy under its own name.
        if (settings.runtimePackage == null
                && project.getArtifacts().stream().noneMatch(TransformMojo::isLastingSupport)) {
            String artifact = project.getGroupId() + "_" + project.getArtifactId();
            settings.runtimePackage = "plait.runtime." + artifact.replaceAll("\\W|^(?=\\d)", "_");
        }
        List<String> flags = settings.rewritingFlags();
        flags.add("--output=" + outputDirectory);
        runUnlessCurrent("transform", flags, module, roots, outputDirectory.toPath(), settings.report.toPath());
        new SourceRoots(project, compiler).replaceWith(outputDirectory.toPath());
        if (!compiler.ownSourceRoots().isEmpty()) {
            getLog().warn("The compiler's configuration sets compileSourceRoots, so it may ignore " + outputDirectory);
        }
    }

    private static boolean isLastingSupport(Artifact artifact) {
        return artifact.getGroupId().equals("plait")
                && artifact.getArtifactId().equals("plait-runtime")
                && Artifact.SCOPE_COMPILE.equals(artifact.getScope())
                && !artifact.isOptional();
    }
}
