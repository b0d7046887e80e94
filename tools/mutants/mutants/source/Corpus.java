package mutants.source;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the programs that mutants start from: staged cases, and single files with the files that they use. */
public final class Corpus {
    private static final List<String> STAGES = List.of("lib", "client", "plain");
    private static final Pattern PACKAGE = Pattern.compile("(?m)^package ([\\w.]+);");
    private static final Pattern FLAGS = Pattern.compile("// flags: (.*)");
    private static final Pattern MARKER = Pattern.compile("// (expect|expect-not|flags): .*");

    private record File(Path path, String name, String packageName, String text) {
        static File read(Path path) {
            String text = Disk.read(path);
            Matcher declared = PACKAGE.matcher(text);
            String name = path.getFileName().toString().replace(".java", "");
            return new File(path, name, declared.find() ? declared.group(1) : "", text);
        }

        boolean uses(File other) {
            boolean isNeighbour = !packageName.isEmpty()
                    && packageName.equals(other.packageName)
                    && path.getParent().equals(other.path.getParent());
            return isNeighbour
                            && Pattern.compile("\\b" + Pattern.quote(other.name) + "\\b")
                                    .matcher(text)
                                    .find()
                    || text.contains(other.importLine());
        }

        String importLine() {
            return "import " + packageName + "." + name + ";";
        }
    }

    private Corpus() {}

    public static List<Program> read(List<Path> roots, List<Path> excluded) {
        List<Program> programs = new ArrayList<>();
        for (Path root : roots) {
            List<File> singles = new ArrayList<>();
            Map<Path, List<File>> staged = new TreeMap<>();
            for (Path path : Disk.files(root, ".java")) {
                Path whole = path.toAbsolutePath().normalize();
                if (excluded.stream()
                        .anyMatch(it -> whole.startsWith(it.toAbsolutePath().normalize()))) {
                    continue;
                }
                if (isInStage(whole)) {
                    staged.computeIfAbsent(whole.getParent().getParent(), key -> new ArrayList<>())
                            .add(File.read(whole));
                } else {
                    singles.add(File.read(whole));
                }
            }
            singles.forEach(file -> programs.add(program(file.path, file.name, withUsed(file, singles))));
            staged.forEach((folder, files) -> programs.add(program(folder, "Main", files)));
        }
        return programs;
    }

    private static boolean isInStage(Path file) {
        Path folder = file.getParent();
        return folder.getFileName() != null
                && STAGES.contains(folder.getFileName().toString())
                && Files.isDirectory(folder.resolveSibling("lib"));
    }

    private static List<File> withUsed(File first, List<File> all) {
        List<File> files = new ArrayList<>(List.of(first));
        for (int i = 0; i < files.size(); i++) {
            for (File other : all) {
                if (files.get(i).uses(other) && !files.contains(other)) {
                    files.add(other);
                }
            }
        }
        return files;
    }

    private static Program program(Path origin, String main, List<File> files) {
        Map<String, String> texts = new LinkedHashMap<>();
        List<String> flags = new ArrayList<>();
        for (File file : files) {
            FLAGS.matcher(file.text)
                    .results()
                    .forEach(
                            it -> flags.addAll(Arrays.asList(it.group(1).strip().split(" +"))));
            String stage =
                    isInStage(file.path) ? file.path.getParent().getFileName().toString() : "lib";
            texts.put(stage + "/" + file.name + ".java", inOnePackage(file, files));
        }
        // Each line of mutants chooses these for itself.
        for (String chosen : List.of("--pass", "--cost-model")) {
            for (int at = flags.indexOf(chosen); at >= 0; at = flags.indexOf(chosen)) {
                flags.subList(at, Math.min(flags.size(), at + 2)).clear();
            }
        }
        flags.removeAll(List.of("--trace", "--strict"));
        String name = origin.getParent().getFileName() + "/" + origin.getFileName();
        return new Program(name, main, flags, new TreeMap<>(texts));
    }

    private static String inOnePackage(File file, List<File> files) {
        String declaration = "package " + Program.PACKAGE + ";";
        String text = MARKER.matcher(file.text).replaceAll("");
        text = file.packageName.isEmpty()
                ? declaration + "\n" + text
                : PACKAGE.matcher(text).replaceFirst(declaration);
        for (File other : files) {
            if (!other.packageName.isEmpty()) {
                text = text.replace(other.importLine(), "")
                        .replaceAll(
                                "(?<![\\w.])" + Pattern.quote(other.packageName) + "\\.(?=[A-Z])",
                                Program.PACKAGE + ".");
            }
        }
        return text;
    }
}
