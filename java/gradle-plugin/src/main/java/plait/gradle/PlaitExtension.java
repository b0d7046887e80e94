package plait.gradle;

import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The block {@code plait}. Plain properties read the same in the Groovy and Kotlin DSLs of every Gradle version. */
public class PlaitExtension {
    private boolean skip;
    private boolean test;
    private String executable;
    private File config;
    private File profile;
    private File report;
    private boolean keepLines = true;
    private String runtimePackage;
    private List<String> arguments = new ArrayList<>();
    private List<String> archives = new ArrayList<>(Arrays.asList("jar", "war", "bootJar", "bootWar", "shadowJar"));

    /** Does nothing, so that the build is as it would be without Plait. */
    public boolean getSkip() {
        return skip;
    }

    public void setSkip(boolean skip) {
        this.skip = skip;
    }

    /** Has {@code check} run the tests on the rewritten classes too. */
    public boolean getTest() {
        return test;
    }

    public void setTest(boolean test) {
        this.test = test;
    }

    /** The program: a path, or a name on the PATH. By default it comes from the project's repositories. */
    public String getExecutable() {
        return executable;
    }

    public void setExecutable(String executable) {
        this.executable = executable;
    }

    /** A file to read instead of the nearest plait.toml. */
    public File getConfig() {
        return config;
    }

    public void setConfig(File config) {
        this.config = config;
    }

    /** A Flight Recorder file of the original program. Plait rewrites only where it spent time. */
    public File getProfile() {
        return profile;
    }

    public void setProfile(File profile) {
        this.profile = profile;
    }

    /** Where the report goes: a page if the name ends in .html, or else JSON. */
    public File getReport() {
        return report;
    }

    public void setReport(File report) {
        this.report = report;
    }

    /** Keeps the number of every original line, for stack traces and debuggers. */
    public boolean getKeepLines() {
        return keepLines;
    }

    public void setKeepLines(boolean keepLines) {
        this.keepLines = keepLines;
    }

    /** The package of the run-time support. By default it is one for this project alone. */
    public String getRuntimePackage() {
        return runtimePackage;
    }

    public void setRuntimePackage(String runtimePackage) {
        this.runtimePackage = runtimePackage;
    }

    /** Further flags for the program. */
    public List<String> getArguments() {
        return arguments;
    }

    public void setArguments(List<String> arguments) {
        this.arguments = arguments;
    }

    /** The names of the tasks whose archives get the rewritten classes. */
    public List<String> getArchives() {
        return archives;
    }

    public void setArchives(List<String> archives) {
        this.archives = archives;
    }
}
