package plait.gradle;

import java.io.File;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.gradle.api.tasks.compile.CompileOptions;
import org.gradle.api.tasks.compile.JavaCompile;
import plait.build.Compilation;

/** How a compile task calls javac. */
final class CompilerSettings {
    private CompilerSettings() {}

    /** Its options, but for the paths. */
    static List<String> options(JavaCompile compile) {
        CompileOptions given = compile.getOptions();
        List<String> arguments = Versions.compilerArguments(compile);
        List<String> options = new ArrayList<>();
        Optional<Integer> release = Versions.release(compile);
        if (release.isPresent()) {
            Collections.addAll(options, "--release", release.get().toString());
        } else if (arguments.stream().noneMatch(argument -> argument.startsWith("--release"))) {
            Collections.addAll(options, "-source", compile.getSourceCompatibility());
            Collections.addAll(options, "-target", compile.getTargetCompatibility());
        }
        if (given.getEncoding() != null) {
            Collections.addAll(options, "-encoding", given.getEncoding());
        }
        if (given.getBootstrapClasspath() != null
                && !given.getBootstrapClasspath().isEmpty()) {
            Collections.addAll(
                    options, "-bootclasspath", given.getBootstrapClasspath().getAsPath());
        }
        String level = given.getDebugOptions().getDebugLevel();
        options.add(!given.isDebug() ? "-g:none" : level == null ? "-g" : "-g:" + level.trim());
        List<?> jvm = given.getForkOptions().getJvmArgs();
        if (given.isFork() && jvm != null) {
            jvm.forEach(argument -> options.add("-J" + argument));
        }
        options.addAll(arguments);
        return options;
    }

    /** A path, or a name on the PATH. */
    @SuppressWarnings("deprecation") // Toolchains replace the fork's home, but builds still set it.
    static String javac(JavaCompile compile) {
        CompileOptions given = compile.getOptions();
        if (given.isFork() && given.getForkOptions().getExecutable() != null) {
            return given.getForkOptions().getExecutable();
        }
        File home = given.isFork() ? given.getForkOptions().getJavaHome() : null;
        return new File(
                        home != null
                                ? home
                                : Versions.jdk(compile)
                                        .orElse(Compilation.runningJdk().toFile()),
                        "bin/javac")
                .getPath();
    }
}
