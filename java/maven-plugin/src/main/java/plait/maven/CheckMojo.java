package plait.maven;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.ResolutionScope;
import plait.build.Compilation;

/** Verifies Plait's annotations in the main sources, and changes nothing. */
@Mojo(
        name = "check",
        defaultPhase = LifecyclePhase.PROCESS_SOURCES,
        requiresDependencyResolution = ResolutionScope.COMPILE,
        threadSafe = true)
public final class CheckMojo extends PlaitMojo {
    @Override
    void run(Compilation module, List<Path> roots, CompilerSettings compiler) throws IOException {
        runUnlessCurrent("check", settings().commonFlags(), module, roots);
    }
}
