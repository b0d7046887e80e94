package plait.gradle;

import java.io.File;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.gradle.api.Project;
import org.gradle.api.file.FileCollection;
import org.gradle.api.plugins.ExtensionAware;
import org.gradle.api.plugins.ExtraPropertiesExtension;
import org.gradle.api.specs.Spec;
import org.gradle.api.tasks.testing.Test;
import plait.build.Overlay;

/**
 * Tests get the jars of other projects, and coverage of rewritten classes does not count for the originals. So the
 * original classes go on a test's class path, just before the first optimised jar. Which jars those are is known only
 * when they have been made, so it is left to filters, which Gradle applies late.
 */
final class OriginalsForTests {
    private static final String SHARED = "plait.overlays";

    private OriginalsForTests() {}

    static void announce(Project project, File buildFolder, File overlay) {
        overlays(project).put(buildFolder, overlay);
    }

    static void addTo(Test test, Project project) {
        FileCollection classPath = test.getClasspath();
        if (classPath != null) {
            Jars jars = new Jars(classPath, overlays(project));
            test.setClasspath(classPath
                    .filter(new ComesEarlier(jars))
                    .plus(all(project).filter(new IsNeeded(jars)))
                    .plus(classPath));
        }
    }

    /** The folders of original classes in the whole build. */
    static FileCollection all(Project project) {
        Map<File, File> overlays = overlays(project);
        Callable<Set<File>> folders = () -> overlays.values().stream()
                .map(OriginalsForTests::originalsIn)
                .collect(Collectors.toCollection(TreeSet::new));
        return project.files(folders);
    }

    private static File originalsIn(File overlay) {
        return Overlay.originalsIn(overlay.toPath()).toFile();
    }

    /** By build folder. It holds only the JDK's types, as each project may load the plugin anew. */
    @SuppressWarnings("unchecked")
    private static Map<File, File> overlays(Project project) {
        ExtraPropertiesExtension shared =
                ((ExtensionAware) (Object) project.getGradle()).getExtensions().getExtraProperties();
        synchronized (shared) {
            if (!shared.has(SHARED)) {
                shared.set(SHARED, new ConcurrentHashMap<File, File>());
            }
            return (Map<File, File>) shared.get(SHARED);
        }
    }

    private static final class Jars {
        private final FileCollection classPath;
        private final Map<File, File> overlays;
        private final Map<String, Boolean> known = new HashMap<>();

        Jars(FileCollection classPath, Map<File, File> overlays) {
            this.classPath = classPath;
            this.overlays = overlays;
        }

        /** The overlay that a jar has been given, or null. */
        synchronized File overlayOf(File entry) {
            for (File folder = entry.getParentFile(); folder != null; folder = folder.getParentFile()) {
                File overlay = overlays.get(folder);
                if (overlay != null && entry.isFile()) {
                    String version = entry + " " + entry.length() + " " + entry.lastModified();
                    return known.computeIfAbsent(version, it -> Overlay.isOver(overlay.toPath(), entry))
                            ? overlay
                            : null;
                }
            }
            return null;
        }
    }

    private static final class ComesEarlier implements Spec<File> {
        private final Jars jars;

        ComesEarlier(Jars jars) {
            this.jars = jars;
        }

        @Override
        public boolean isSatisfiedBy(File file) {
            for (File entry : jars.classPath) {
                if (jars.overlayOf(entry) != null) {
                    return false;
                }
                if (entry.equals(file)) {
                    break;
                }
            }
            return true;
        }
    }

    private static final class IsNeeded implements Spec<File> {
        private final Jars jars;

        IsNeeded(Jars jars) {
            this.jars = jars;
        }

        @Override
        public boolean isSatisfiedBy(File originals) {
            return originals.isDirectory()
                    && jars.classPath.getFiles().stream()
                            .anyMatch(entry -> originals.getParentFile().equals(jars.overlayOf(entry)));
        }
    }
}
