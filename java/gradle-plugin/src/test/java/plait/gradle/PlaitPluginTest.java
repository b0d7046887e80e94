package plait.gradle;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertTrue;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.commons.io.IOUtils;
import org.gradle.api.Project;
import org.gradle.api.Task;
import org.gradle.api.artifacts.Configuration;
import org.gradle.api.file.SourceDirectorySet;
import org.gradle.api.internal.project.ProjectInternal;
import org.gradle.api.tasks.SourceSet;
import org.gradle.api.tasks.SourceSetContainer;
import org.gradle.api.tasks.bundling.Jar;
import org.gradle.api.tasks.compile.JavaCompile;
import org.gradle.api.tasks.testing.junitplatform.JUnitPlatformOptions;
import org.gradle.testfixtures.ProjectBuilder;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import plait.build.Coordinates;

/** The wiring, on a current Gradle. Whole builds are run by tools/builds/run_builds.py. */
public class PlaitPluginTest {
    @Rule
    public final TemporaryFolder folder = new TemporaryFolder();

    private Project evaluated(Consumer<Project> script) throws IOException {
        Project project =
                ProjectBuilder.builder().withProjectDir(folder.newFolder()).build();
        project.getPluginManager().apply("plait");
        project.getPluginManager().apply("java");
        script.accept(project);
        // A whole evaluation needs a distribution of Gradle.
        ((ProjectInternal) project).getProjectEvaluationBroadcaster().afterEvaluate(project, project.getState());
        return project;
    }

    private static Set<String> needs(Task task) {
        return task.getTaskDependencies().getDependencies(task).stream()
                .map(Task::getName)
                .collect(Collectors.toSet());
    }

    private static Set<String> needs(Project project, String task) {
        return needs(project.getTasks().getByName(task));
    }

    @Test
    public void onlyTheArchiveWaitsForPlait() throws IOException {
        Project project = evaluated(it -> it.getTasks().register("sourcesJar", Jar.class));
        assertTrue(needs(project, "jar").contains("plaitOptimise"));
        assertTrue(needs(project, "plaitOptimise").contains("compileJava"));
        for (String task : new String[] {"test", "javadoc", "sourcesJar", "compileTestJava", "check"}) {
            assertTrue(task, needs(project, task).stream().noneMatch(name -> name.startsWith("plait")));
        }
        assertNull(evaluated(it -> it.getExtensions().getExtraProperties().set("plait.skip", ""))
                .getTasks()
                .findByName("plaitOptimise"));
    }

    @Test
    public void theCompilersSettingsAndTheProfileAreInputs() throws IOException {
        Project project = evaluated(it -> {
            JavaCompile compile = (JavaCompile) it.getTasks().getByName("compileJava");
            compile.getOptions().getRelease().set(11);
            compile.getOptions().getCompilerArgumentProviders().add(() -> Collections.singleton("-parameters"));
            it.getExtensions().getByType(SourceSetContainer.class).create("java17");
            it.getExtensions().getByType(PlaitExtension.class).setProfile(new File("run.jfr"));
        });
        for (String name : new String[] {"src/main/java/A.java", "src/java17/java/A.java"}) {
            Path file = project.file(name).toPath();
            Files.createDirectories(file.getParent());
            Files.write(file, "class A {}".getBytes(UTF_8));
        }
        OptimiseTask task = (OptimiseTask) project.getTasks().getByName("plaitOptimise");
        assertTrue(task.getFlags()
                .containsAll(Arrays.asList("--release", "11", "-parameters", "--profile=" + project.file("run.jfr"))));
        for (String input : new String[] {"run.jfr", "plait.toml", "src/main/java/A.java", "src/java17/java/A.java"}) {
            assertTrue(input, task.getInputs().getFiles().contains(project.file(input)));
        }
        assertEquals(
                project.files("build/plait/overlay", "build/reports/plait/report.html")
                        .getFiles(),
                task.getOutputs().getFiles().getFiles());

        // The project has no repository, so there is no support to be had.
        task.optimise();
        assertFalse(new OptimiseTask.HasSucceeded().isSatisfiedBy(task));
    }

    @Test
    public void theProgramComesFromTheProjectsRepositories() throws IOException {
        Path repository = folder.newFolder().toPath();
        Path version = Files.createDirectories(repository.resolve("plait/plait-program/" + Coordinates.VERSION));
        String stem = "plait-program-" + Coordinates.VERSION;
        String pom = "<project><groupId>plait</groupId><artifactId>plait-program</artifactId><version>"
                + Coordinates.VERSION + "</version><packaging>pom</packaging></project>";
        Files.write(version.resolve(stem + ".pom"), pom.getBytes(UTF_8));
        Project project = evaluated(it -> it.getRepositories().maven(maven -> maven.setUrl(repository.toUri())));
        Path program = Files.createFile(version.resolve(stem + "-" + Coordinates.platform() + ".exe"));
        OptimiseTask task = (OptimiseTask) project.getTasks().getByName("plaitOptimise");
        assertEquals(program.toFile(), task.getProgram().getSingleFile());
        assertTrue(task.getSupport().isEmpty());
        assertEquals(
                project.file("build/libs/test.jar"),
                Versions.archive((Jar) project.getTasks().getByName("jar")).getSingleFile());
    }

    @Test
    public void amongOtherProjectsATestKeepsItsClassPathAndWhatBuildsIt() throws IOException {
        Project project = evaluated(
                it -> ProjectBuilder.builder().withParent(it).withName("other").build());
        org.gradle.api.tasks.testing.Test test =
                (org.gradle.api.tasks.testing.Test) project.getTasks().getByName("test");
        SourceSet tests =
                project.getExtensions().getByType(SourceSetContainer.class).getByName("test");
        assertEquals(
                tests.getRuntimeClasspath().getAsPath(), test.getClasspath().getAsPath());
        assertTrue(needs(test).containsAll(Arrays.asList("classes", "testClasses")));
        assertTrue(needs(project, "plaitTest").containsAll(Arrays.asList("classes", "testClasses")));
    }

    @Test
    public void theSecondTestRunIsSetUpLikeTheFirst() throws IOException {
        Project project = evaluated(it -> {
            it.getExtensions().getByType(PlaitExtension.class).setTest(true);
            org.gradle.api.tasks.testing.Test test =
                    (org.gradle.api.tasks.testing.Test) it.getTasks().getByName("test");
            test.useJUnitPlatform(options -> options.excludeTags("slow"));
            test.systemProperty("a", "b");
            test.setForkEvery(3);
        });
        org.gradle.api.tasks.testing.Test copy =
                (org.gradle.api.tasks.testing.Test) project.getTasks().getByName("plaitTest");
        assertEquals(Collections.singleton("slow"), ((JUnitPlatformOptions) copy.getOptions()).getExcludeTags());
        assertEquals("b", copy.getSystemProperties().get("a"));
        assertEquals(3, copy.getForkEvery());
        assertEquals(
                project.file("build/plait/overlay/classes"),
                copy.getClasspath().iterator().next());
        assertTrue(needs(copy).containsAll(Arrays.asList("plaitOptimise", "testClasses")));
        assertTrue(needs(project, "check").contains("plaitTest"));
    }

    @Test
    public void whatRunsHoldsNothingThatTheConfigurationCacheForbids() throws Exception {
        Task task = evaluated(it -> {}).getTasks().getByName("plaitOptimise");
        for (Class<?> type :
                Arrays.asList(OptimiseTask.class, OptimiseArchive.class, OptimiseTask.HasSucceeded.class)) {
            try (InputStream stream =
                    type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
                String code = new String(IOUtils.toByteArray(stream), ISO_8859_1);
                for (String word :
                        new String[] {"getProject", "api/Project", "getExtensions", "SourceSet", "JavaCompile"}) {
                    assertFalse(type + " names " + word, code.contains(word));
                }
            }
        }
        for (Field field : OptimiseTask.class.getDeclaredFields()) {
            for (Class<?> forbidden : Arrays.asList(
                    Project.class, Task.class, Configuration.class, SourceSet.class, SourceDirectorySet.class)) {
                assertFalse(field.getName(), forbidden.isInstance(field.get(task)));
            }
        }
    }
}
