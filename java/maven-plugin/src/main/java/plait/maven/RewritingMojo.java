package plait.maven;

import java.io.File;
import java.nio.file.Paths;
import org.apache.maven.plugins.annotations.Parameter;
import plait.build.Settings;

/** The parameters of the goals that look for rewrites. */
abstract class RewritingMojo extends PlaitMojo {
    /** Where the report goes: a page if the name ends in .html, or else JSON. */
    @Parameter(property = "plait.report", defaultValue = "${project.build.directory}/plait/report.html")
    private File report;

    /** A Flight Recorder file of the original program. Plait rewrites only where it spent time. */
    @Parameter(property = "plait.profile")
    private File profile;

    /** Keeps the number of every original line, for stack traces, debuggers and coverage. */
    @Parameter(property = "plait.keepLines", defaultValue = "true")
    private boolean keepLines;

    /** The package of the run-time support. By default it is one for this artifact alone. */
    @Parameter(property = "plait.runtimePackage")
    private String runtimePackage;

    @Override
    final Settings settings() {
        Settings settings = super.settings();
        settings.report = report;
        settings.keepLines = keepLines;
        settings.runtimePackage = runtimePackage;
        // Maven counts a relative path from each module, but one on the command line is meant from where it was typed.
        String typed = session.getUserProperties().getProperty("plait.profile");
        boolean isElsewhere = typed != null && profile != null && !profile.exists();
        settings.profile = isElsewhere ? Paths.get(typed).toAbsolutePath().toFile() : profile;
        return settings;
    }
}
