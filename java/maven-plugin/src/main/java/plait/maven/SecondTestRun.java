package plait.maven;

import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Pattern;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.lifecycle.LifecycleExecutor;
import org.apache.maven.plugin.BuildPluginManager;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugin.PluginConfigurationException;
import org.apache.maven.plugin.PluginManagerException;
import org.apache.maven.plugin.logging.Log;
import plait.build.Overlay;

/** Runs each of the module's Surefire executions again, on the rewritten classes. */
final class SecondTestRun {
    private static final Pattern COVERAGE_AGENT =
            Pattern.compile("\"-javaagent:[^\"]*jacoco[^\"]*\"|-javaagent:\\S*jacoco\\S*");

    private final MavenSession session;
    private final LifecycleExecutor lifecycle;
    private final BuildPluginManager plugins;
    private final Log log;

    SecondTestRun(MavenSession session, LifecycleExecutor lifecycle, BuildPluginManager plugins, Log log) {
        this.session = session;
        this.lifecycle = lifecycle;
        this.plugins = plugins;
        this.log = log;
    }

    /** Neither the first run's reports nor its coverage are touched. */
    void run(Overlay overlay, Path folder) throws MojoExecutionException, MojoFailureException {
        Properties properties = session.getCurrentProject().getProperties();
        Map<String, String> withAgent = new HashMap<>();
        for (String name : properties.stringPropertyNames()) {
            if (COVERAGE_AGENT.matcher(properties.getProperty(name)).find()) {
                withAgent.put(name, properties.getProperty(name));
            }
        }
        withAgent.forEach((name, value) ->
                properties.setProperty(name, COVERAGE_AGENT.matcher(value).replaceAll("")));
        try {
            Path classes = folder.resolve("classes");
            overlay.mirror(Paths.get(session.getCurrentProject().getBuild().getOutputDirectory()), classes);
            for (Execution tests : Execution.allFor("test", "maven-surefire-plugin", "test", lifecycle, session)) {
                log.info("Running " + tests.mojo.getExecutionId() + " on the rewritten classes");
                tests.set("classesDirectory", classes.toString());
                tests.set("reportsDirectory", folder.resolve("reports").toString());
                plugins.executeMojo(session, tests.mojo);
            }
        } catch (MojoFailureException cause) {
            throw new MojoFailureException("On the rewritten classes: " + cause.getMessage(), cause);
        } catch (IOException | PluginConfigurationException | PluginManagerException cause) {
            throw new MojoExecutionException("The tests cannot be run on the rewritten classes: " + cause, cause);
        } finally {
            properties.putAll(withAgent);
        }
    }
}
