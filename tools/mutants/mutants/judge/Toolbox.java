package mutants.judge;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import mutants.run.Runner;
import mutants.source.Disk;
import mutants.source.Javac;

/** A {@code transform} program, with javac and a runner that know its run-time support. */
public final class Toolbox {
    public final Transform transform;
    public final Javac javac;
    public final Runner runner;

    /** A hash of the support's sources. */
    final String supportHash;

    final Path supportClasses;
    final Path scratch;

    public Toolbox(Path program, Path scratch, Path ownClasses) {
        this.scratch = scratch;
        transform = new Transform(program, scratch);
        Transform.Ran ran = transform.execute(List.of("runtime", "-o", "support"));
        if (ran.status() != 0) {
            throw new IllegalArgumentException("`transform runtime` failed: " + ran.messages());
        }
        Map<String, String> sources = new TreeMap<>();
        for (Path file : Disk.files(scratch.resolve("support"), ".java")) {
            sources.put(scratch.relativize(file).toString(), Disk.read(file));
        }
        Javac.Result support = new Javac(List.of())
                .compile(List.of(new Javac.Job("support", "", sources)))
                .get("support");
        if (support.error != null) {
            throw new IllegalArgumentException("the run-time support does not compile: " + support.error.text());
        }
        supportHash = Disk.hash(sources);
        supportClasses = scratch.resolve("support-classes");
        writeClasses(supportClasses, support.classes);
        javac = new Javac(List.of(supportClasses, ownClasses));
        runner = new Runner(support.classes, ownClasses);
    }

    static void writeClasses(Path folder, Map<String, byte[]> classes) {
        classes.forEach((name, bytes) -> Disk.write(folder.resolve(name.replace('.', '/') + ".class"), bytes));
    }
}
