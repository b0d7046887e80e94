package plait.gradle;

import java.util.stream.Collectors;
import org.gradle.api.file.FileCollection;
import org.gradle.api.tasks.testing.Test;
import org.gradle.api.tasks.testing.junit.JUnitOptions;
import org.gradle.api.tasks.testing.junitplatform.JUnitPlatformOptions;
import org.gradle.api.tasks.testing.testng.TestNGOptions;

/** Sets up a task that runs another's tests on the rewritten classes. */
final class SecondTestRun {
    private SecondTestRun() {}

    static void configure(Test copy, Test test, FileCollection classPath) {
        copy.setGroup("verification");
        copy.setDescription("Runs the tests on the classes that Plait has rewritten.");
        copy.shouldRunAfter(test);
        copy.dependsOn(test.getDependsOn());
        copy.setTestClassesDirs(test.getTestClassesDirs());
        copy.setClasspath(classPath);
        copy.setIncludes(test.getIncludes());
        copy.setExcludes(test.getExcludes());
        copy.getFilter()
                .setIncludePatterns(test.getFilter().getIncludePatterns().toArray(new String[0]));
        if (Versions.isAtLeast("5.0")) {
            copy.getFilter()
                    .setExcludePatterns(test.getFilter().getExcludePatterns().toArray(new String[0]));
        }
        copy.jvmArgs(test.getJvmArgs());
        if (Versions.isAtLeast("4.6")) {
            // JaCoCo gives each task an agent of its own.
            copy.getJvmArgumentProviders()
                    .addAll(test.getJvmArgumentProviders().stream()
                            .filter(provider -> !provider.getClass().getName().contains(".jacoco."))
                            .collect(Collectors.toList()));
        }
        copy.systemProperties(test.getSystemProperties());
        copy.setEnvironment(test.getEnvironment());
        copy.setWorkingDir(test.getWorkingDir());
        copy.setEnableAssertions(test.getEnableAssertions());
        copy.setMinHeapSize(test.getMinHeapSize());
        copy.setMaxHeapSize(test.getMaxHeapSize());
        // The type of this setter differs between versions.
        copy.setProperty("forkEvery", test.getForkEvery());
        copy.setMaxParallelForks(test.getMaxParallelForks());
        copyFramework(test, copy);
        Versions.copyJvm(test, copy);
    }

    private static void copyFramework(Test test, Test copy) {
        if (test.getOptions() instanceof JUnitOptions) {
            JUnitOptions from = (JUnitOptions) test.getOptions();
            JUnitOptions to = (JUnitOptions) copy.getOptions();
            to.setIncludeCategories(from.getIncludeCategories());
            to.setExcludeCategories(from.getExcludeCategories());
        } else if (test.getOptions() instanceof TestNGOptions) {
            copy.useTestNG();
            TestNGOptions from = (TestNGOptions) test.getOptions();
            TestNGOptions to = (TestNGOptions) copy.getOptions();
            to.setIncludeGroups(from.getIncludeGroups());
            to.setExcludeGroups(from.getExcludeGroups());
            to.setListeners(from.getListeners());
            to.setSuiteXmlFiles(from.getSuiteXmlFiles());
        } else {
            copy.useJUnitPlatform();
            JUnitPlatformOptions from = (JUnitPlatformOptions) test.getOptions();
            JUnitPlatformOptions to = (JUnitPlatformOptions) copy.getOptions();
            to.setIncludeTags(from.getIncludeTags());
            to.setExcludeTags(from.getExcludeTags());
            to.setIncludeEngines(from.getIncludeEngines());
            to.setExcludeEngines(from.getExcludeEngines());
        }
    }
}
