package plait.maven;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.maven.artifact.DependencyResolutionRequiredException;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;

/** What both goals share: they hand the main sources to the program, as the compiler would see them. */
abstract class PlaitMojo extends AbstractMojo {
    private static final int OLDEST_RELEASE = 8;

    @Parameter(defaultValue = "${project}", readonly = true, required = true)
    MavenProject project;

    @Parameter(defaultValue = "${session}", readonly = true, required = true)
    private MavenSession session;

    /** Does nothing, so that the sources are compiled as they are. */
    @Parameter(property = "plait.skip", defaultValue = "false")
    private boolean skip;

    /** The program: a path, or a name to look for on the PATH. */
    @Parameter(property = "plait.executable", defaultValue = "transform")
    private String executable;

    /** A file to read instead of the nearest plait.toml. */
    @Parameter(property = "plait.config")
    private File config;

    /** Further flags for the program. */
    @Parameter(property = "plait.arguments")
    private List<String> arguments = new ArrayList<>();

    @Override
    public final void execute() throws MojoExecutionException, MojoFailureException {
        if (skip) {
            getLog().info("Plait is skipped");
            return;
        }
        List<Path> sources = new SourceRoots(project, compiler()).originals();
        if (sources.isEmpty()) {
            getLog().info("No sources");
        } else if (compiler().release() < OLDEST_RELEASE) {
            getLog().warn("Plait is skipped: it needs Java " + OLDEST_RELEASE + ", not " + compiler().release());
        } else {
            try {
                run(Program.find(executable, project.getBasedir().toPath()), sources);
            } catch (IOException cause) {
                throw new MojoExecutionException("Plait could not run: " + cause, cause);
            }
        }
    }

    /** Does the goal's work on source folders that exist. */
    abstract void run(Program program, List<Path> sources)
            throws IOException, MojoExecutionException, MojoFailureException;

    final CompilerSettings compiler() {
        return new CompilerSettings(project, session);
    }

    /** The arguments that say what to read. */
    final List<String> inputArguments(List<Path> sources) throws MojoExecutionException {
        List<String> all = sources.stream().map(Path::toString).collect(Collectors.toList());
        all.add("--release=" + compiler().release());
        compiler().encoding().ifPresent(encoding -> all.add("--encoding=" + encoding));
        // The empty entry sets aside a class path in plait.toml. One flag an entry keeps each argument short.
        all.add("--classpath=");
        classPath().forEach(entry -> all.add("--classpath=" + entry));
        if (config != null) {
            all.add("--config=" + config);
        }
        all.addAll(arguments);
        return all;
    }

    /** Runs the program, unless its last good run for this goal had the same inputs and its outputs are untouched. */
    final void runUnlessCurrent(Program program, List<String> flags, List<Path> sources, String goal, Path... outputs)
            throws IOException, MojoExecutionException, MojoFailureException {
        Stamp stamp = new Stamp(Paths.get(project.getBuild().getDirectory(), "plait", goal + ".stamp"), outputs);
        stamp.addText(String.join("\n", flags));
        stamp.addText(System.getProperty("java.home") + " " + System.getProperty("java.version"));
        stamp.addFiles(Collections.singletonList(program.file()), "");
        stamp.addFiles(sources, "");
        stamp.addFiles(possibleConfigs(sources), "");
        stamp.addFiles(classPath(), ".class");
        if (stamp.isCurrent()) {
            getLog().info("Nothing to " + goal + " - all sources are up to date");
            return;
        }
        program.run(flags, getLog());
        stamp.save();
    }

    /** Leaves out the module's own classes, which are those of an earlier build. */
    private List<Path> classPath() throws MojoExecutionException {
        try {
            return project.getCompileClasspathElements().stream()
                    .filter(entry -> !entry.equals(project.getBuild().getOutputDirectory()))
                    .map(Paths::get)
                    .filter(Files::exists)
                    .collect(Collectors.toList());
        } catch (DependencyResolutionRequiredException cause) {
            throw new MojoExecutionException(cause.getMessage(), cause);
        }
    }

    /** Each file that the program would take its settings from, if it existed. */
    private List<Path> possibleConfigs(List<Path> sources) {
        List<Path> files = new ArrayList<>();
        if (config != null) {
            files.add(config.toPath());
        }
        for (Path start : new Path[] {sources.get(0), project.getBasedir().toPath()}) {
            for (Path folder = start; folder != null; folder = folder.getParent()) {
                files.add(folder.resolve("plait.toml"));
            }
        }
        return files;
    }
}
