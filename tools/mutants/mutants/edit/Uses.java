package mutants.edit;

import com.sun.source.tree.ArrayAccessTree;
import mutants.source.Node;
import mutants.source.Syntax;

/** Edits that use a variable once more. */
final class Uses {
    private Uses() {}

    /** Mixes a variable into an expression, or shows it after a statement. */
    static void again(Scene scene) {
        if (scene.oneIn(3)) {
            Node statement = scene.any(node -> Syntax.isStatement(node) && !Statements.leaves(node));
            Values values = new Values(scene, statement);
            Values.Value value = values.path(type -> true, false);
            scene.around(statement, "", values.observe(statement, value.text(), Types.text(value.type())));
            return;
        }
        Node value = scene.any(node -> Expressions.isValue(node)
                && Types.isNumber(node.type())
                && !node.parent.is(ArrayAccessTree.class)
                && !Syntax.isLoop(node.parent.parent));
        String other = new Values(scene, value.above(Syntax::isStatement)).number(Types.text(value.type()));
        scene.insert(value.start, "((");
        scene.insert(value.end, ")" + scene.either(" + ", " - ", " * ") + other + ")");
    }

    /** Gathers some value of a loop's body in a new local, and shows that after the loop. */
    static void accumulate(Scene scene) {
        Node statement = scene.any(node -> Syntax.isStatement(node) && enclosingLoop(node) != null);
        gather(scene, statement, new Values(scene, statement).path(Types::isNumber, false));
    }

    /** Gathers the passing values of a place that a loop updates, which makes their order matter. */
    static void carried(Scene scene) {
        Node place = scene.any(node -> Syntax.isWritten(node)
                && Types.isNumber(node.type())
                && Syntax.isStatement(node.parent.parent)
                && enclosingLoop(node) != null);
        gather(scene, place.parent.parent, new Values.Value(place.text(), place.type(), true));
    }

    private static void gather(Scene scene, Node statement, Values.Value term) {
        Node loop = enclosingLoop(statement);
        Scene.require(loop != null);
        if (enclosingLoop(loop) != null && scene.oneIn(2)) {
            loop = enclosingLoop(loop);
        }
        Scene.require(Syntax.isStatement(loop) && loop != statement);
        Values values = new Values(scene, statement);
        String type = scene.oneIn(4) ? scene.either("int", "long", "double", "short") : Types.text(term.type());
        String value = type.equals(Types.text(term.type())) ? term.text() : "(" + type + ") " + term.text();
        String name = scene.fresh("total");
        String update = scene.either(
                        "%s += %s;",
                        "%s += %s;",
                        "%s += %s;",
                        "%s -= %s;",
                        "%s *= %s;",
                        "%s = %s;",
                        "%s++;",
                        "%s = Math.max(%1$s, %s);",
                        "%s = Math.min(%1$s, %s);",
                        "if (%2$s > %1$s) %1$s = %2$s;",
                        Types.isFloating(type) ? "%s /= %s;" : "%s ^= %s;",
                        "%s = %1$s * 31 + %s;")
                .formatted(name, value);
        if (scene.oneIn(8)) {
            update = "if (" + values.condition() + ") " + update;
        }
        String declaration = type + " " + name + " = " + scene.either("0", "0", "1", "5") + ";";
        boolean isBefore = scene.oneIn(2) || Statements.leaves(statement);
        scene.around(statement, isBefore ? update : "", isBefore ? "" : update);
        scene.around(loop, declaration, values.observe(loop, name, type));
    }

    /** Adds a loop that gathers a whole array or list in a new local. */
    static void summingLoop(Scene scene) {
        Node statement = scene.any(node -> Syntax.isStatement(node) && Syntax.isListed(node));
        Values values = new Values(scene, statement);
        Values.Value all = values.path(type -> Types.isNumber(Types.element(type)), false);
        String type = Types.text(Types.element(all.type()));
        String total = scene.fresh("total");
        String item = scene.fresh("item");
        String shown = values.observe(statement, total, type);
        scene.insert(
                statement.start,
                "%s %s = 0;\nfor (%1$s %s : %s) {\n%2$s %s %3$s;\n}\n%s\n"
                        .formatted(type, total, item, all.text(), scene.either("+=", "+=", "-=", "*="), shown));
    }

    private static Node enclosingLoop(Node node) {
        Node around = node.above(it -> Syntax.isLoop(it) || Syntax.isFunction(it));
        return around != null && Syntax.isLoop(around) ? around : null;
    }
}
