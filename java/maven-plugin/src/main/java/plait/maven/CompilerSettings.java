package plait.maven;

import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.ConfigurationContainer;
import org.apache.maven.model.Plugin;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.util.xml.Xpp3Dom;

/** The settings that the compiler plugin will use for the main sources: its configuration, or else its properties. */
final class CompilerSettings {
    private static final String DEFAULT_RELEASE = "8";

    private final MavenProject project;
    private final MavenSession session;

    CompilerSettings(MavenProject project, MavenSession session) {
        this.project = project;
        this.session = session;
    }

    int release() throws MojoExecutionException {
        String release = first(
                        configured("release"),
                        property("maven.compiler.release"),
                        configured("source"),
                        property("maven.compiler.source"))
                .orElse(DEFAULT_RELEASE);
        try {
            return Integer.parseInt(release.replaceFirst("^1\\.", ""));
        } catch (NumberFormatException cause) {
            throw new MojoExecutionException("The compiler's release is " + release + ", which is no number", cause);
        }
    }

    Optional<String> encoding() {
        return first(configured("encoding"), property("encoding"), property("project.build.sourceEncoding"));
    }

    String generatedSources() {
        return first(configured("generatedSourcesDirectory"))
                .orElse(project.getBuild().getDirectory() + "/generated-sources/annotations");
    }

    boolean hasOwnSourceRoots() {
        return element("compileSourceRoots").isPresent();
    }

    private String configured(String name) {
        return element(name).map(Xpp3Dom::getValue).orElse(null);
    }

    private Optional<Xpp3Dom> element(String name) {
        Plugin plugin = project.getPlugin("org.apache.maven.plugins:maven-compiler-plugin");
        if (plugin == null) {
            return Optional.empty();
        }
        return Stream.<ConfigurationContainer>of(plugin.getExecutionsAsMap().get("default-compile"), plugin)
                .filter(container -> container != null && container.getConfiguration() != null)
                .map(container -> ((Xpp3Dom) container.getConfiguration()).getChild(name))
                .filter(Objects::nonNull)
                .findFirst();
    }

    private String property(String name) {
        return session.getUserProperties().getProperty(name, project.getProperties().getProperty(name));
    }

    /** Maven reads a reference to a property that has no value as no value. */
    private static Optional<String> first(String... values) {
        return Stream.of(values)
                .filter(Objects::nonNull)
                .map(String::trim)
                .filter(value -> !value.isEmpty() && !value.startsWith("${"))
                .findFirst();
    }
}
