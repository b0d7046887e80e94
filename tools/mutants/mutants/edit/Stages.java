package mutants.edit;

import com.sun.source.tree.ArrayAccessTree;
import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.BlockTree;
import com.sun.source.tree.EnhancedForLoopTree;
import com.sun.source.tree.ExpressionStatementTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.MethodInvocationTree;
import java.util.List;
import javax.lang.model.element.Element;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.ArrayType;
import mutants.source.Node;
import mutants.source.Syntax;

/** Edits that give a loop a head or a tail that must stay in order. */
final class Stages {
    private Stages() {}

    /** Turns a store into an append or a print, or has one follow it. */
    static void storeToAppend(Scene scene) {
        Node statement = scene.any(node -> isInLoop(node)
                && node.tree instanceof ExpressionStatementTree it
                && it.getExpression() instanceof AssignmentTree store
                && store.getVariable() instanceof ArrayAccessTree
                && Types.isNumber(node.children.get(0).type()));
        Node store = statement.children.get(0);
        String value = scene.oneIn(2) ? store.text() : store.children.get(1).text();
        if (scene.oneIn(3)) {
            scene.replace(store, "System.out.println(" + value + ")");
            return;
        }
        String sink = scene.fresh("sink");
        boolean isList = scene.oneIn(2);
        String type = isList ? "java.util.ArrayList<Object>" : "StringBuilder";
        scene.replace(store, sink + (isList ? ".add(" : ".append(") + value + ")");
        scene.around(
                outermostLoop(statement),
                "%s %s = new %1$s();".formatted(type, sink),
                "System.out.println(" + sink + ");");
    }

    static void addPrint(Scene scene) {
        Node statement = scene.any(Syntax::isStatement, Stages::isInLoop);
        String value = new Values(scene, statement).path(Types::isNumber, false).text();
        scene.around(statement, "System.out.println(" + value + ");", "");
    }

    /** Ends a loop's body with a write to something that it has read: directly, or through a callback. */
    static void meddle(Scene scene) {
        Node last = scene.any(node -> Syntax.isStatement(node)
                && node.parent.is(BlockTree.class)
                && Syntax.isLoop(node.parent.parent)
                && Scene.from(node).size() == 1);
        Node loop = last.parent.parent;
        Element read = scene.pick(loop.all(node -> node.is(IdentifierTree.class)
                        && node.element() instanceof VariableElement variable
                        && (variable.getKind().isField() || !variable.asType().getKind().isPrimitive())))
                .element();
        boolean isAssignable = !read.getModifiers().contains(Modifier.FINAL);
        Values values = new Values(scene, last);
        String write = values.write(new Values.Value(read.toString(), read.asType(), isAssignable));
        if (scene.oneIn(3)) {
            write = "((Runnable) () -> {\n" + write + "\n}).run();";
        }
        write = scene.oneIn(2) ? "if (" + values.condition() + ") " + write : write;
        scene.around(last, Statements.leaves(last) ? write : "", Statements.leaves(last) ? "" : write);
    }

    /** Writes an enhanced {@code for} over a collection with its iterator. */
    static void toIterator(Scene scene) {
        Node loop = scene.any(node -> node.tree instanceof EnhancedForLoopTree it
                && node.child(it.getVariable()) != null
                && !(node.child(it.getExpression()).type() instanceof ArrayType));
        EnhancedForLoopTree tree = loop.as(EnhancedForLoopTree.class);
        Node variable = loop.child(tree.getVariable());
        String name = scene.fresh("walk");
        String element = Types.boxed(Types.text(variable.element().asType()));
        String start = "java.util.Iterator<? extends %s> %s = %s.iterator();"
                .formatted(element, name, loop.child(tree.getExpression()).text());
        String body = "{\n%s = %s.next();\n%s}"
                .formatted(variable.text(), name, Syntax.inside(Syntax.loopBody(loop), List.of()));
        String form = scene.either("for (%s %s.hasNext(); ) %s", "{\n%s\nwhile (%s.hasNext()) %s\n}");
        scene.replace(loop, form.formatted(start, name, body));
    }

    /** Mixes a draw from a generator, or a value of the iteration before, into the argument of a call. */
    static void feedArgument(Scene scene) {
        Node argument = scene.any(node -> node.parent.tree instanceof MethodInvocationTree call
                && call.getArguments().contains(node.tree)
                && Types.isNumber(node.type())
                && isInLoop(node));
        String name = scene.fresh("fed");
        String type = Types.text(argument.type());
        boolean isDraw = scene.oneIn(2);
        String generator = scene.either("java.util.Random", "java.util.SplittableRandom");
        String addend = isDraw ? name + ".nextInt(3)" : name;
        scene.insert(argument.start, type.matches("byte|short|char") ? "(" + type + ") (" : "(");
        scene.insert(argument.end, " + " + addend + ")");
        if (!isDraw) {
            Node statement = argument.above(Syntax::isStatement);
            Scene.require(isInLoop(statement) && !Statements.leaves(statement));
            scene.around(statement, "", name + " = " + new Values(scene, statement).number("int") + " & 3;");
        }
        scene.around(
                outermostLoop(argument),
                isDraw ? "%s %s = new %1$s(7);".formatted(generator, name) : "int " + name + " = 1;",
                scene.oneIn(2) ? "System.out.println(" + addend + ");" : "");
    }

    private static boolean isInLoop(Node node) {
        Node around = node.above(it -> Syntax.isLoop(it) || Syntax.isFunction(it));
        return around != null && Syntax.isLoop(around);
    }

    private static Node outermostLoop(Node inside) {
        Node loop = inside;
        while (isInLoop(loop)) {
            loop = loop.above(Syntax::isLoop);
        }
        Scene.require(Syntax.isStatement(loop));
        return loop;
    }
}
