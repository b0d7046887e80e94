package plait.maven;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.maven.RepositoryUtils;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.logging.Log;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.util.xml.Xpp3Dom;
import org.eclipse.aether.RepositorySystem;
import org.eclipse.aether.RepositorySystemSession;
import org.eclipse.aether.artifact.Artifact;
import org.eclipse.aether.artifact.DefaultArtifact;
import org.eclipse.aether.collection.CollectRequest;
import org.eclipse.aether.graph.Dependency;
import org.eclipse.aether.graph.Exclusion;
import org.eclipse.aether.resolution.ArtifactRequest;
import org.eclipse.aether.resolution.ArtifactResolutionException;
import org.eclipse.aether.resolution.DependencyRequest;
import org.eclipse.aether.resolution.DependencyResolutionException;
import plait.build.Coordinates;
import plait.build.Failure;

/** Fetches from the build's repositories. */
final class Repositories {
    private final RepositorySystem system;
    private final RepositorySystemSession session;
    private final MavenProject project;

    Repositories(RepositorySystem system, MavenSession session, MavenProject project) {
        this.system = system;
        this.session = session.getRepositorySession();
        this.project = project;
    }

    /** The program for this platform, from where the plugin came. */
    Optional<Path> program(Log log) {
        Artifact artifact =
                new DefaultArtifact(Coordinates.PROGRAM + ":exe:" + Coordinates.platform() + ":" + Coordinates.VERSION);
        try {
            ArtifactRequest request = new ArtifactRequest(artifact, project.getRemotePluginRepositories(), null);
            return Optional.of(system.resolveArtifact(session, request)
                    .getArtifact()
                    .getFile()
                    .toPath());
        } catch (ArtifactResolutionException missing) {
            log.info(missing.getMessage());
            return Optional.empty();
        }
    }

    /** The compiler's {@code annotationProcessorPaths}, with what they depend on. */
    List<Path> processorPath(Execution compiler) throws Failure {
        List<Dependency> managed = new ArrayList<>();
        if (project.getDependencyManagement() != null) {
            project.getDependencyManagement()
                    .getDependencies()
                    .forEach(it -> managed.add(RepositoryUtils.toDependency(it, session.getArtifactTypeRegistry())));
        }
        List<Dependency> roots = new ArrayList<>();
        for (Xpp3Dom path : compiler.element("annotationProcessorPaths").getChildren()) {
            roots.add(dependency(path, compiler, managed));
        }
        if (roots.isEmpty()) {
            return new ArrayList<>();
        }
        CollectRequest request = new CollectRequest(
                roots,
                compiler.isSet("annotationProcessorPathsUseDepMgmt") ? managed : null,
                project.getRemoteProjectRepositories());
        try {
            return system
                    .resolveDependencies(session, new DependencyRequest(request, null))
                    .getArtifactResults()
                    .stream()
                    .map(result -> result.getArtifact().getFile().toPath())
                    .collect(Collectors.toList());
        } catch (DependencyResolutionException cause) {
            throw new Failure("the annotation processors cannot be resolved: " + cause.getMessage());
        }
    }

    private Dependency dependency(Xpp3Dom path, Execution compiler, List<Dependency> managed) {
        String group = compiler.text(path.getChild("groupId")).orElse("");
        String name = compiler.text(path.getChild("artifactId")).orElse("");
        String version = compiler.text(path.getChild("version"))
                .orElseGet(() -> managed.stream()
                        .map(Dependency::getArtifact)
                        .filter(it -> it.getGroupId().equals(group)
                                && it.getArtifactId().equals(name))
                        .map(Artifact::getVersion)
                        .findFirst()
                        .orElse(""));
        Artifact artifact = new DefaultArtifact(
                group,
                name,
                compiler.text(path.getChild("classifier")).orElse(null),
                null,
                version,
                session.getArtifactTypeRegistry()
                        .get(compiler.text(path.getChild("type")).orElse("jar")));
        List<Exclusion> exclusions = new ArrayList<>();
        for (Xpp3Dom list : path.getChildren("exclusions")) {
            for (Xpp3Dom exclusion : list.getChildren()) {
                exclusions.add(new Exclusion(
                        compiler.text(exclusion.getChild("groupId")).orElse("*"),
                        compiler.text(exclusion.getChild("artifactId")).orElse("*"),
                        "*",
                        "*"));
            }
        }
        return new Dependency(artifact, "runtime", false, exclusions);
    }
}
