package plait.maven;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.maven.project.MavenProject;

/** A project's main source folders. One build may run the goals several times, and each run sees the originals. */
final class SourceRoots {
    private static final String ORIGINALS = "plait.originalSourceRoots";

    private final MavenProject project;
    private final CompilerSettings compiler;

    SourceRoots(MavenProject project, CompilerSettings compiler) {
        this.project = project;
        this.compiler = compiler;
    }

    /** Those that exist, but for the one that annotation processors write to while the compiler runs. */
    List<Path> originals() {
        Path[] remembered = (Path[]) project.getContextValue(ORIGINALS);
        if (remembered != null) {
            return Arrays.asList(remembered);
        }
        return project.getCompileSourceRoots().stream()
                .map(this::path)
                .filter(root -> Files.isDirectory(root) && !root.equals(compiler.generatedSources()))
                .distinct()
                .collect(Collectors.toList());
    }

    /** Those that the compiler has read or written, once it has run. */
    List<Path> compiled() {
        List<Path> roots =
                new ArrayList<>(compiler.ownSourceRoots().isEmpty() ? originals() : compiler.ownSourceRoots());
        roots.add(compiler.generatedSources());
        return roots.stream().filter(Files::isDirectory).distinct().collect(Collectors.toList());
    }

    boolean areReplaced() {
        return project.getContextValue(ORIGINALS) != null;
    }

    void replaceWith(Path output) {
        List<Path> originals = originals();
        project.setContextValue(ORIGINALS, originals.toArray(new Path[0]));
        for (String root : new ArrayList<>(project.getCompileSourceRoots())) {
            if (originals.contains(path(root))) {
                remove(root);
            }
        }
        project.addCompileSourceRoot(output.toString());
    }

    /** Later versions of Maven have a method for this, and object to changes of the list. */
    private void remove(String root) {
        try {
            MavenProject.class
                    .getMethod("removeCompileSourceRoot", String.class)
                    .invoke(project, root);
        } catch (ReflectiveOperationException absent) {
            project.getCompileSourceRoots().remove(root);
        }
    }

    private Path path(String root) {
        return project.getBasedir().toPath().resolve(root).normalize();
    }
}
