package plait.maven;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.ResolutionScope;

/** Verifies Plait's annotations in the main sources, and changes nothing. */
@Mojo(
        name = "check",
        defaultPhase = LifecyclePhase.PROCESS_SOURCES,
        requiresDependencyResolution = ResolutionScope.COMPILE,
        threadSafe = true)
public final class CheckMojo extends PlaitMojo {
    @Override
    void run(Program program, List<Path> sources) throws IOException, MojoExecutionException, MojoFailureException {
        List<String> arguments = inputArguments(sources);
        arguments.add(0, "check");
        runUnlessCurrent(program, arguments, sources, "check");
    }
}
