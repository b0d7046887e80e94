package plait.maven;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.maven.plugins.annotations.Execute;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.ResolutionScope;
import org.apache.maven.project.MavenProject;
import plait.build.Compilation;
import plait.build.Rewriting;

/**
 * Compiles the project and reports what the goal optimise would rewrite, and why not the rest. It changes nothing that
 * is packaged, and needs no entry in the POM.
 */
@Mojo(name = "report", requiresDependencyResolution = ResolutionScope.COMPILE, threadSafe = true)
@Execute(phase = LifecyclePhase.COMPILE)
public final class ReportMojo extends RewritingMojo {
    /** Folders of generated sources were added to the copy of the project that Maven compiled. */
    @Override
    List<Path> sourceRoots(CompilerSettings compiler) {
        MavenProject compiled = project.getExecutionProject();
        return new SourceRoots(compiled != null ? compiled : project, compiler).compiled();
    }

    @Override
    void run(Compilation module, List<Path> roots, CompilerSettings compiler) throws IOException {
        if (module.sources.isEmpty()) {
            getLog().info("No sources");
            return;
        }
        Rewriting.run(program(), module, settings(), work().resolve("report"), log());
        getLog().info("The report is " + settings().report);
    }
}
