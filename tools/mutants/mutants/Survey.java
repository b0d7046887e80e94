package mutants;

import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.CaseTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import mutants.edit.Start;
import mutants.judge.Rewriting;
import mutants.judge.Toolbox;
import mutants.judge.Transform;
import mutants.run.Instrumenter;
import mutants.run.Runner;
import mutants.source.Javac;
import mutants.source.Mutant;
import mutants.source.Node;
import mutants.source.Patch;
import mutants.source.Program;

/** Finds the programs that have a rewritten site, and scales down those that run too long. */
final class Survey {
    /** Leaves most of the fuel for what edits add. */
    private static final long MAX_TICKS = Runner.FUEL / 6;

    /** Tried in turn: integer literals above the limit come down to little more than it. */
    private static final List<Integer> LIMITS = List.of(1000, 100, 20, 5);

    private Survey() {}

    static ArrayList<Start> of(List<Program> programs, Toolbox tools) {
        List<Mutant> all = IntStream.range(0, programs.size())
                .mapToObj(i -> {
                    List<String> options = new ArrayList<>(programs.get(i).flags());
                    options.addAll(List.of("--cost-model", "off"));
                    return new Mutant("start" + i, programs.get(i), options, List.of("get"), 0, List.of());
                })
                .toList();
        Map<String, Javac.Result> typed = tools.javac.attribute(jobs(all));
        List<Mutant> valid = all.stream()
                .filter(it -> typed.get(it.packageName()).error == null)
                .toList();
        Map<String, Rewriting.Rewritten> outputs = Rewriting.of(valid, tools);
        List<Mutant> rewritten = valid.stream()
                .filter(it -> !sites(it, outputs, typed).isEmpty())
                .toList();
        ArrayList<Start> starts = new ArrayList<>();
        scaled(rewritten, tools).forEach(it -> starts.add(new Start(it.program(), sites(it, outputs, typed))));
        return starts;
    }

    private static Map<String, Set<String>> sites(
            Mutant mutant, Map<String, Rewriting.Rewritten> outputs, Map<String, Javac.Result> typed) {
        Program program = mutant.program();
        Set<String> methods = typed.get(mutant.packageName()).trees.values().stream()
                .flatMap(root -> root.all(MethodTree.class).stream())
                .map(Node::declaredName)
                .collect(Collectors.toSet());
        Map<String, Set<String>> sites = new TreeMap<>();
        for (Transform.Site site : outputs.get(mutant.packageName()).sites) {
            // A file that a program only uses is a program of its own.
            if (program.isStaged() || site.file().endsWith("/" + program.main() + ".java")) {
                sites.computeIfAbsent(methods.contains(site.method()) ? site.method() : "", key -> new TreeSet<>())
                        .add(site.pass());
            }
        }
        return sites;
    }

    /** A program that is too long at every scale stays as it is; its mutants are still compiled and verified. */
    private static Collection<Mutant> scaled(List<Mutant> originals, Toolbox tools) {
        Map<String, Mutant> chosen = new LinkedHashMap<>();
        originals.forEach(it -> chosen.put(it.id(), it));
        List<Mutant> candidates = originals;
        for (int attempt = 0; !candidates.isEmpty(); attempt++) {
            Map<String, Javac.Result> compiled = Instrumenter.compile(tools.javac, jobs(candidates), true);
            List<Mutant> smaller = new ArrayList<>();
            for (Mutant candidate : candidates) {
                Javac.Result result = compiled.get(candidate.packageName());
                if (result.error == null && isShort(candidate, result.classes, tools.runner)) {
                    chosen.put(candidate.id(), candidate);
                } else if (attempt < LIMITS.size()) {
                    Program original = chosen.get(candidate.id()).program();
                    smaller.add(candidate.with(candidate.id(), scaled(original, LIMITS.get(attempt), tools.javac)));
                }
            }
            candidates = smaller;
        }
        return chosen.values();
    }

    private static boolean isShort(Mutant mutant, Map<String, byte[]> classes, Runner runner) {
        if (mutant.program().dependsOnTiming()) {
            return true;
        }
        Runner.Observation run = runner.run(mutant, classes, Runner.Schedule.ORIGINAL, Integer.MAX_VALUE, 5);
        return !run.isCut() && run.ticks() <= MAX_TICKS && run.allocated() <= Runner.MEMORY / 8;
    }

    private static Program scaled(Program program, int limit, Javac javac) {
        Program scaled = program;
        for (Map.Entry<String, Node> file : javac.parse(program).entrySet()) {
            List<Patch> patches = new ArrayList<>();
            for (Node node : file.getValue().all()) {
                long value = node.tree instanceof BinaryTree shift && shift.getKind() == Tree.Kind.LEFT_SHIFT
                        ? literal(shift.getLeftOperand()) << literal(shift.getRightOperand())
                        : literal(node.tree);
                if (value > limit && value < Integer.MAX_VALUE && !node.parent.is(CaseTree.class)) {
                    long doublings = Long.numberOfLeadingZeros(limit) - Long.numberOfLeadingZeros(value);
                    patches.add(
                            Patch.replace(node, limit + doublings + (node.text().contains("L") ? "L" : "")));
                }
            }
            scaled = scaled.with(file.getKey(), file.getValue().text(patches));
        }
        return scaled;
    }

    /** Zero for anything but an integer literal. */
    private static long literal(Tree tree) {
        boolean isInteger = tree.getKind() == Tree.Kind.INT_LITERAL || tree.getKind() == Tree.Kind.LONG_LITERAL;
        return isInteger ? ((Number) ((LiteralTree) tree).getValue()).longValue() : 0;
    }

    private static List<Javac.Job> jobs(List<Mutant> mutants) {
        return mutants.stream().map(it -> Javac.Job.of(it, it.files())).toList();
    }
}
