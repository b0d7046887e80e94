package plait.build;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** How the build compiles a module's main sources. A plugin fills it in. All paths are absolute. */
public final class Compilation {
    public static final int OLDEST_RELEASE = 8;

    /** The module's folder, where the compiler runs. */
    public Path folder;

    /** Tells this module from those that it may meet on a class path. */
    public String group;

    public String name;

    /** The Java files. */
    public List<Path> sources = new ArrayList<>();

    /** Java files that are compiled apart, and may take the place of a main one, as in a multi-release jar. */
    public List<Path> otherSources = new ArrayList<>();

    /** Where the build has put the classes. */
    public Path classes;

    /** The dependencies, on whichever path the compiler gets them. */
    public List<Path> classPath = new ArrayList<>();

    public CompilerOptions options;

    /** The home of the JDK that compiles. */
    public Path jdk = runningJdk();

    /** The arguments that tell the program what the compiler knows. */
    public List<String> programArguments() throws Failure {
        List<String> arguments = new ArrayList<>();
        arguments.add("--release=" + options.release());
        options.encoding().ifPresent(encoding -> arguments.add("--encoding=" + encoding));
        // The empty entry sets aside a class path in plait.toml.
        arguments.add("--classpath=");
        classPath.forEach(entry -> arguments.add("--classpath=" + entry));
        options.modulePath.stream().filter(Files::exists).forEach(entry -> arguments.add("--classpath=" + entry));
        return arguments;
    }

    /** The JDK of a {@code javac}, which is a path from {@code folder} or a name on the PATH. */
    public static Path jdkOf(String javac, Path folder) throws IOException {
        Optional<Path> found = Program.locate(javac, folder);
        return found.orElseThrow(() -> new Failure("the compiler " + javac + " was not found"))
                .toRealPath()
                .getParent()
                .getParent();
    }

    public static Path runningJdk() {
        Path home = Paths.get(System.getProperty("java.home"));
        return home.endsWith("jre") ? home.getParent() : home;
    }
}
