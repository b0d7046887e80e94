package mutants.judge;

import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.BlockTree;
import com.sun.source.tree.CatchTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.ConditionalExpressionTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.ImportTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.StatementTree;
import com.sun.source.tree.TypeCastTree;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import mutants.source.Javac;
import mutants.source.Mutant;
import mutants.source.Node;
import mutants.source.Patch;
import mutants.source.Program;
import mutants.source.Syntax;

/** Cuts a failing mutant down for as long as it fails in the same way. Many cuts are tried in each batch. */
public final class Shrinker {
    private static final int BATCH = 40;

    /** A mutant and how it fails. */
    public record Failure(Mutant mutant, Outcome outcome) implements Serializable {}

    private record Cut(String path, Patch patch) {
        int gain() {
            return patch.end() - patch.start() - patch.text().length();
        }

        boolean overlaps(Cut other) {
            return path.equals(other.path) && patch.overlaps(other.patch);
        }
    }

    private final Toolbox tools;
    private final long deadline;
    private Failure best;

    private Shrinker(Toolbox tools, Failure failure, int seconds) {
        this.tools = tools;
        this.best = failure;
        this.deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(seconds);
    }

    /** Starts no new batch after this many seconds. */
    public static Failure shrink(Failure failure, Toolbox tools, int seconds) {
        Shrinker shrinker = new Shrinker(tools, failure, seconds);
        Mutant mutant = failure.mutant;
        // A failure that main alone shows makes a case as it is.
        shrinker.keepFirst(List.of(
                new Mutant(mutant.id(), mutant.program(), mutant.options(), List.of(), mutant.seed(), mutant.edits())));
        for (boolean finely : List.of(false, true)) {
            boolean hasShrunk = true;
            while (hasShrunk && System.nanoTime() < shrinker.deadline) {
                hasShrunk = shrinker.pass(finely);
            }
        }
        Program tidy = shrinker.best.mutant.program();
        for (Map.Entry<String, String> file : tidy.files().entrySet()) {
            tidy = tidy.with(file.getKey(), indented(file.getValue()));
        }
        shrinker.keepFirst(List.of(shrinker.best.mutant.with(mutant.id(), tidy)));
        return shrinker.best;
    }

    /** Tries every cut alone, largest first, and then as many as can be made together. */
    private boolean pass(boolean finely) {
        List<Cut> untried = new ArrayList<>();
        tools.javac.parse(best.mutant.program()).forEach((path, root) -> root.all()
                .forEach(node -> cuts(node, finely).forEach(patch -> untried.add(new Cut(path, patch)))));
        untried.sort(Comparator.comparingInt(Cut::gain).reversed());
        List<Cut> good = new ArrayList<>();
        // Each try of a hang takes the whole timeout.
        int size = best.outcome.kind().startsWith("hangs") ? 1 : BATCH;
        while (!untried.isEmpty() && System.nanoTime() < deadline) {
            List<Cut> batch = untried.subList(0, Math.min(size, untried.size()));
            List<Outcome> outcomes =
                    failures(batch.stream().map(cut -> with(List.of(cut))).toList());
            for (int i = 0; i < batch.size(); i++) {
                if (outcomes.get(i) != null && good.stream().noneMatch(batch.get(i)::overlaps)) {
                    good.add(batch.get(i));
                }
            }
            batch.clear();
            untried.removeIf(cut -> good.stream().anyMatch(cut::overlaps));
        }
        List<Mutant> unions = new ArrayList<>();
        for (int count = good.size(); count > 0; count = count * 3 / 4) {
            unions.add(with(good.subList(0, count)));
        }
        return keepFirst(unions);
    }

    private static List<Patch> cuts(Node node, boolean finely) {
        List<Patch> cuts = new ArrayList<>();
        if (node.parent == null) {
            return cuts;
        }
        boolean isMember =
                node.parent.is(ClassTree.class) && (node.is(StatementTree.class) || node.is(MethodTree.class));
        if (isMember
                || Syntax.isListed(node)
                || node.is(ImportTree.class)
                || node.is(ClassTree.class)
                || node.is(CatchTree.class)) {
            cuts.add(Patch.replace(node, ""));
        }
        if (!finely) {
            return cuts;
        }
        if (node.is(StatementTree.class) && !isMember && !node.parent.is(MethodTree.class)) {
            if (node.is(BlockTree.class) && Syntax.isListed(node)) {
                cuts.add(Patch.replace(node, Syntax.inside(node, List.of())));
            } else if (!node.is(BlockTree.class) && !node.is(ClassTree.class)) {
                node.children.stream()
                        .filter(it -> it.is(BlockTree.class) || Syntax.isStatement(it))
                        .forEach(inner -> cuts.add(Patch.replace(node, Syntax.inside(inner, List.of()))));
            }
        } else if (node.is(BinaryTree.class)
                || node.is(ConditionalExpressionTree.class)
                || node.is(TypeCastTree.class)
                || node.is(ParenthesizedTree.class) && node.parent.is(ExpressionTree.class)) {
            node.children.forEach(operand -> cuts.add(Patch.replace(node, operand.text())));
        }
        return cuts;
    }

    private Mutant with(List<Cut> cuts) {
        Program program = best.mutant.program();
        for (Map.Entry<String, String> file : program.files().entrySet()) {
            List<Patch> patches = cuts.stream()
                    .filter(cut -> cut.path.equals(file.getKey()))
                    .map(Cut::patch)
                    .toList();
            program = program.with(file.getKey(), Patch.apply(file.getValue(), patches));
        }
        return best.mutant.with(best.mutant.id(), program);
    }

    private boolean keepFirst(List<Mutant> candidates) {
        List<Outcome> outcomes = failures(candidates);
        for (int i = 0; i < candidates.size(); i++) {
            if (outcomes.get(i) != null) {
                best = new Failure(candidates.get(i), outcomes.get(i));
                return true;
            }
        }
        return false;
    }

    /** For each candidate, how it fails, or null if it does not fail as the mutant does. */
    private List<Outcome> failures(List<Mutant> candidates) {
        List<Mutant> named = IntStream.range(0, candidates.size())
                .mapToObj(
                        i -> candidates.get(i).with("cut" + i, candidates.get(i).program()))
                .toList();
        Map<String, Javac.Result> typed = tools.javac.attribute(
                named.stream().map(it -> Javac.Job.of(it, it.files())).toList());
        List<Mutant> valid = named.stream()
                .filter(it -> typed.get(it.packageName()).error == null)
                .toList();
        Map<String, Outcome> outcomes = new Judge(tools).judge(valid, new HashMap<>());
        return named.stream()
                .map(it -> outcomes.get(it.id()))
                .map(it -> it != null && it.kind().equals(best.outcome.kind()) ? it : null)
                .toList();
    }

    /** The text without blank lines and line comments, indented by its braces. */
    private static String indented(String text) {
        StringBuilder result = new StringBuilder();
        long depth = 0;
        for (String line : text.lines()
                .map(String::strip)
                .filter(it -> !it.isEmpty() && !it.startsWith("//"))
                .toList()) {
            result.append("    ".repeat((int) Math.max(0, line.startsWith("}") ? depth - 1 : depth)))
                    .append(line)
                    .append('\n');
            depth += line.chars().filter(it -> it == '{').count()
                    - line.chars().filter(it -> it == '}').count();
        }
        return result.toString();
    }
}
