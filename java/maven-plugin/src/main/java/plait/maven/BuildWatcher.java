package plait.maven;

import java.io.File;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.execution.ExecutionEvent;
import org.apache.maven.execution.ExecutionListener;
import org.apache.maven.execution.MavenExecutionRequest;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.project.MavenProject;
import org.eclipse.aether.SessionData;

/**
 * Follows the rest of the build, goal by goal.
 *
 * <p>An archive must be optimised after the goal that makes it and before those that shade, repackage or sign it. They
 * all run in the phase {@code package}, in an order that parents and profiles have a say in, so no phase that Plait
 * could bind to is right. Instead it listens to the build, and looks for new archives after each goal.
 *
 * <p>Integration tests, and the tests of later modules, would get these archives. Coverage of rewritten classes does
 * not count for the originals, so while such a goal runs it gets copies with the original classes.
 */
final class BuildWatcher {
    private final Map<MavenProject, Packaging> modules = new ConcurrentHashMap<>();
    private final ThreadLocal<Map<Artifact, File>> swapped = ThreadLocal.withInitial(IdentityHashMap::new);

    private BuildWatcher() {}

    /** The one of this build. It stands before the listener that was there, which still gets every event. */
    static BuildWatcher of(MavenSession session) {
        MavenExecutionRequest request = session.getRequest();
        SessionData data = session.getRepositorySession().getData();
        synchronized (request) {
            if (data.get(BuildWatcher.class) == null) {
                BuildWatcher watcher = new BuildWatcher();
                ExecutionListener next = request.getExecutionListener();
                request.setExecutionListener((ExecutionListener) Proxy.newProxyInstance(
                        ExecutionListener.class.getClassLoader(),
                        new Class<?>[] {ExecutionListener.class},
                        (proxy, method, arguments) -> watcher.relay(next, method, arguments)));
                data.set(BuildWatcher.class, watcher);
            }
            return (BuildWatcher) data.get(BuildWatcher.class);
        }
    }

    void watch(MavenProject project, Packaging packaging) {
        modules.put(project, packaging);
    }

    boolean hasOptimisedDependency(MavenProject project) {
        return project.getArtifacts().stream()
                .anyMatch(artifact -> modules.values().stream().anyMatch(it -> it.holds(artifact.getFile())));
    }

    private Object relay(ExecutionListener next, Method method, Object[] arguments) throws Throwable {
        if (method.getDeclaringClass() == Object.class) {
            return method.invoke(this, arguments);
        }
        if (arguments[0] instanceof ExecutionEvent && ((ExecutionEvent) arguments[0]).getProject() != null) {
            notice((ExecutionEvent) arguments[0]);
        }
        try {
            return next == null ? null : method.invoke(next, arguments);
        } catch (InvocationTargetException wrapper) {
            throw wrapper.getCause();
        }
    }

    private void notice(ExecutionEvent event) {
        ExecutionEvent.Type type = event.getType();
        Packaging packaging = modules.get(event.getProject());
        if (type == ExecutionEvent.Type.MojoStarted && runsTests(event.getMojoExecution())) {
            swapInOriginals(
                    event.getProject(), event.getMojoExecution().getGoal().equals("integration-test"));
        } else if (type == ExecutionEvent.Type.MojoSucceeded || type == ExecutionEvent.Type.MojoFailed) {
            swapped.get().forEach(Artifact::setFile);
            swapped.remove();
        }
        if (packaging != null && type == ExecutionEvent.Type.MojoSucceeded) {
            packaging.update();
        } else if (packaging != null && type == ExecutionEvent.Type.ProjectSucceeded) {
            packaging.warnIfUnused();
        }
    }

    private static boolean runsTests(MojoExecution mojo) {
        return (mojo.getArtifactId() + ":" + mojo.getGoal())
                .matches("maven-surefire-plugin:test|maven-failsafe-plugin:integration-test");
    }

    /** Integration tests run once, so they keep the rewritten classes if the user wants those tested. */
    private void swapInOriginals(MavenProject project, boolean runsOnce) {
        List<Artifact> artifacts = new ArrayList<>(project.getArtifacts());
        artifacts.add(project.getArtifact());
        for (Artifact artifact : artifacts) {
            File file = artifact.getFile();
            for (Packaging packaging : modules.values()) {
                if (packaging.holds(file) && !(runsOnce && packaging.isTested())) {
                    packaging.withOriginals(file).ifPresent(copy -> {
                        swapped.get().put(artifact, file);
                        artifact.setFile(copy.toFile());
                    });
                }
            }
        }
    }
}
