package mutants.edit;

import com.sun.source.tree.ReturnTree;
import com.sun.source.tree.ThrowTree;
import com.sun.source.tree.VariableTree;
import java.util.List;
import javax.lang.model.element.Element;
import mutants.source.Node;
import mutants.source.Syntax;

/** Edits that rearrange whole statements. */
final class Statements {
    private Statements() {}

    /** Swaps a statement with one of the next two. */
    static void swap(Scene scene) {
        List<Node> run = scene.statements();
        Node first = run.get(0);
        Node last = run.get(run.size() - 1);
        Scene.require(first != last && Syntax.isStatement(last) && !leaves(last));
        for (Node earlier : run.subList(0, run.size() - 1)) {
            Scene.require(!earlier.is(VariableTree.class)
                    || Scene.uses(last, earlier.element()).isEmpty());
        }
        scene.replace(first, last.text());
        scene.replace(last, first.text());
    }

    /** Repeats a statement further on in its list. A local's copy gets a name of its own, and later code uses that. */
    static void copy(Scene scene) {
        Node statement = scene.any(node -> Syntax.isStatement(node) && !leaves(node));
        Node after = scene.pick(Scene.from(statement).stream()
                .filter(it -> Syntax.isStatement(it) && !leaves(it))
                .toList());
        String text = statement.text();
        if (statement.tree instanceof VariableTree local) {
            Scene.require(local.getInitializer() != null);
            String name = scene.fresh("again");
            String type = Types.text(statement.element().asType());
            text = type + " " + name + " = "
                    + statement.child(local.getInitializer()).text() + ";";
            List<Node> later = Scene.uses(statement.parent, statement.element()).stream()
                    .filter(it -> it.start >= after.end)
                    .toList();
            scene.replace(scene.pick(later), name);
        }
        scene.around(after, "", text);
    }

    static void delete(Scene scene) {
        Node statement = scene.any(node -> Syntax.isStatement(node) && !node.is(VariableTree.class) && !leaves(node));
        scene.replace(statement, Syntax.isListed(statement) ? "" : "{}");
    }

    /** Puts statements inside another. A handler shows some local, which must then hold what it always did. */
    static void wrap(Scene scene) {
        List<Node> run = scene.statements();
        Node first = run.get(0);
        Node last = run.get(run.size() - 1);
        Scene.require(run.stream().noneMatch(it -> it.is(VariableTree.class) || leaves(it)));
        Values values = new Values(scene, first);
        String[] ends =
                switch (scene.random.nextInt(11)) {
                    case 0, 1, 2 -> new String[] {
                        "try {",
                        "} catch (RuntimeException " + scene.fresh("e") + ") {\n" + shown(scene, values, run) + "\n}"
                    };
                    case 3 -> new String[] {"try {", "} finally {\n" + shown(scene, values, run) + "\n}"};
                    case 4, 5 -> new String[] {"if (" + scene.either("!", "") + "(" + values.condition() + ")) {", "}"};
                    case 6 -> new String[] {"for (int %s = 0; %1$s < 3; %1$s++) {".formatted(scene.fresh("round")), "}"
                    };
                    case 7 -> new String[] {"switch (" + values.number("int") + ") {\ncase 1:\nbreak;\ndefault:", "}"};
                    case 8 -> new String[] {"if (" + scene.either("false", "true") + ") {", "}"};
                    case 9 -> new String[] {scene.either("/*@Fork*/ {", "/*@Fork*/ {", "synchronized (\"lock\") {"), "}"
                    };
                    default -> new String[] {scene.either("{", scene.fresh("label") + ": {"), "}"};
                };
        scene.insert(first.start, ends[0] + "\n");
        scene.insert(last.end, "\n" + ends[1]);
    }

    private static String shown(Scene scene, Values values, List<Node> run) {
        List<Element> assigned = Helpers.outerLocals(run, Syntax::isWritten);
        Element local = assigned.isEmpty() ? values.variable(type -> true) : scene.pick(assigned);
        return values.observe(run.get(0).parent, local.toString(), Types.text(local.asType()));
    }

    /** Whether the statement itself is a jump, so that nothing may follow it. */
    static boolean leaves(Node statement) {
        return switch (statement.tree.getKind()) {
            case RETURN, THROW, BREAK, CONTINUE, YIELD -> true;
            default -> false;
        };
    }

    /** Whether the statement may hold a jump to a place outside it. */
    static boolean jumpsOut(Node statement) {
        return statement.all(Statements::leaves).stream().anyMatch(jump -> {
            Node target = jump.above(jump.is(ReturnTree.class) ? Syntax::isFunction : Syntax::isLoop);
            return !jump.is(ThrowTree.class) && (target == null || !statement.contains(target));
        });
    }
}
