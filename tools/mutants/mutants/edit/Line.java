package mutants.edit;

import com.sun.source.tree.BlockTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.VariableTree;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import mutants.source.Disk;
import mutants.source.Javac;
import mutants.source.Mutant;
import mutants.source.Node;
import mutants.source.Patch;
import mutants.source.Program;

/** The mutants of one seed: each is an earlier one with a few more edits, all aimed at one method and its callees. */
final class Line {
    private static final int ATTEMPTS = 40;
    private static final int TRIES_OF_AN_EDIT = 4;

    /** Early rounds mostly reshape the code. From this one on, each disturbs it. */
    private static final int ROUNDS_TO_DISTURB = 5;

    final long seed;
    final List<Mutant> mutants = new ArrayList<>();

    private final Random random;
    private final String focus;
    private final Set<String> callees = new TreeSet<>();
    private final Set<String> callers = new TreeSet<>();
    private final List<String> options;

    /** A mutant with the names that its edits added. */
    record Draft(Mutant mutant, List<String> added, boolean isDisturbed) {}

    private Draft current;
    private Map<String, Node> trees = Map.of();

    Line(long seed, Start start, Javac javac) {
        this.seed = seed;
        random = new Random(Long.parseLong(Disk.hash(seed).substring(0, 15), 16));
        List<String> methods = new ArrayList<>(start.sites().keySet());
        // The loops of main mostly fill arrays.
        if (methods.size() > 1 && random.nextInt(6) > 0) {
            methods.remove("main");
        }
        focus = methods.get(random.nextInt(methods.size()));
        options = Variants.choose(random, start.program(), start.sites().get(focus));
        Map<String, Node> parsed = javac.parse(start.program());
        findCallees(parsed.values(), focus);
        Program program = random.nextInt(8) == 0 ? start.program() : withOthersKept(start, parsed);
        current = new Draft(mutant(seed + ".0", program, List.of()), List.of(), false);
    }

    Draft origin() {
        return current;
    }

    /** Takes a draft that compiles. A disturbed one has often lost its rewrite, so fewer of those become parents. */
    void accept(Draft draft, Map<String, Node> typed) {
        boolean isOrigin = draft == current;
        if (!isOrigin) {
            mutants.add(draft.mutant);
        }
        if (!draft.isDisturbed || random.nextInt(5) < 2) {
            current = draft;
            trees = typed;
        }
    }

    /** The next mutant, or null if no edit applies. */
    Draft draft(int round) {
        Map<String, List<Patch>> patches = new TreeMap<>();
        List<String> edits = new ArrayList<>(current.mutant.edits());
        List<String> added = current.added;
        boolean isDisturbed = random.nextInt(ROUNDS_TO_DISTURB) < round;
        int wanted = edits.size() + (isDisturbed && !edits.isEmpty() ? 1 : 2) + random.nextInt(3) / 2;
        List<String> paths = trees.keySet().stream()
                .filter(path -> !path.startsWith("plain/"))
                .toList();
        for (int attempt = 0; attempt < ATTEMPTS && edits.size() < wanted && !paths.isEmpty(); attempt++) {
            String path = paths.get(random.nextInt(paths.size()));
            // The last edit of a disturbed mutant is a disturbing one, and each other may be.
            boolean disturbs = isDisturbed && (edits.size() + 1 == wanted || random.nextBoolean());
            List<Edits.Edit> choices = disturbs ? Edits.DISTURBING : Edits.RESHAPING;
            Edits.Edit edit = choices.get(random.nextInt(choices.size()));
            Scene scene = apply(edit, trees.get(path), added);
            if (scene == null) {
                continue;
            }
            List<Patch> earlier = patches.computeIfAbsent(path, key -> new ArrayList<>());
            if (scene.patches.stream().noneMatch(patch -> patch.overlapsAny(earlier))) {
                earlier.addAll(scene.patches);
                edits.add(edit.name());
                added = scene.added;
            }
        }
        Program program = current.mutant.program();
        for (Map.Entry<String, List<Patch>> file : patches.entrySet()) {
            String text = trees.get(file.getKey()).text(file.getValue());
            program = program.with(file.getKey(), text.replace(current.mutant.packageName(), Program.PACKAGE));
        }
        return program.equals(current.mutant.program())
                ? null
                : new Draft(mutant(seed + "." + round, program, edits), added, isDisturbed);
    }

    /** Null if the edit does not fit. It gets several tries, or the choosy edits would hardly occur. */
    private Scene apply(Edits.Edit edit, Node root, List<String> added) {
        List<Node> aimed = aimed(root, random.nextInt(5) == 0);
        for (int attempt = 0; attempt < TRIES_OF_AN_EDIT; attempt++) {
            Scene scene = new Scene(root, aimed, random, added);
            try {
                edit.action().accept(scene);
                return scene;
            } catch (Scene.Unfit e) {
                // Another pick may fit.
            }
        }
        return null;
    }

    private Mutant mutant(String id, Program program, List<String> edits) {
        List<String> driven = new ArrayList<>();
        if (!options.contains("--closed-world") && !program.trustsUnseenCode()) {
            driven.add(focus);
            // These also reach a focus that is private, or in a program without a main method.
            driven.addAll(callers);
        }
        return new Mutant(id, program, options, driven, seed, edits);
    }

    private List<Node> aimed(Node root, boolean atCallees) {
        List<Node> nodes = new ArrayList<>();
        collect(root, false, atCallees && !callees.isEmpty(), nodes);
        return nodes;
    }

    private void collect(Node node, boolean isInside, boolean atCallees, List<Node> nodes) {
        String name = node.declaredName();
        boolean isAimed = isInside
                || node.is(MethodTree.class) && (atCallees ? callees.contains(name) : name.equals(focus))
                || focus.isEmpty() && node.is(BlockTree.class) && node.above(MethodTree.class) == null
                || name != null && current.added.contains(name)
                || node.tree instanceof VariableTree field
                        && field.getInitializer() != null
                        && current.added.contains(field.getName().toString());
        if (isAimed) {
            nodes.add(node);
        }
        node.children.forEach(child -> collect(child, isAimed, atCallees, nodes));
    }

    private void findCallees(Collection<Node> roots, String caller) {
        for (Node method : methods(roots)) {
            if (method.declaredName().equals(caller)) {
                for (String callee : called(method)) {
                    boolean isDeclared = methods(roots).stream()
                            .anyMatch(it -> it.declaredName().equals(callee));
                    if (isDeclared && !callee.equals(focus) && callees.add(callee)) {
                        findCallees(roots, callee);
                    }
                }
            } else if (caller.equals(focus) && called(method).contains(focus)) {
                callers.add(method.declaredName());
            }
        }
    }

    private static List<Node> methods(Collection<Node> roots) {
        return roots.stream()
                .flatMap(root -> root.all(MethodTree.class).stream())
                .toList();
    }

    private static List<String> called(Node method) {
        return method.all(MethodInvocationTree.class).stream()
                .map(call -> call.as(MethodInvocationTree.class).getMethodSelect())
                .map(name -> name instanceof MemberSelectTree select
                        ? select.getIdentifier().toString()
                        : name.toString())
                .toList();
    }

    /** Marks the rewritten methods that no edit will touch with {@code @Keep}, so that no time goes into them. */
    private Program withOthersKept(Start start, Map<String, Node> parsed) {
        Program program = start.program();
        for (Map.Entry<String, Node> file : parsed.entrySet()) {
            List<Patch> marks = new ArrayList<>();
            for (Node method : methods(List.of(file.getValue()))) {
                String name = method.declaredName();
                boolean holdsFocus = method.all(MethodTree.class).stream()
                        .anyMatch(it -> it.declaredName().equals(focus));
                if (start.sites().containsKey(name) && !holdsFocus && !callees.contains(name)) {
                    marks.add(Patch.insert(method.start, "/*@Keep*/ "));
                }
            }
            program = program.with(file.getKey(), file.getValue().text(marks));
        }
        return program;
    }
}
