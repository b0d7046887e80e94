package mutants.edit;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.ExpressionStatementTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.VariableTree;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import javax.lang.model.element.Element;
import mutants.source.Node;
import mutants.source.Patch;
import mutants.source.Syntax;

/** Edits that move code into a new method, or out of an old one. */
final class Helpers {
    private Helpers() {}

    static void extractExpression(Scene scene) {
        Node value = scene.any(node -> Expressions.isValue(node) && !node.children.isEmpty());
        scene.replace(value, call(scene, List.of(value), Types.text(value.type()), "return " + value.text() + ";"));
    }

    static void extractStatements(Scene scene) {
        extract(scene, scene.statements());
    }

    /** Gives each loop of a list a method of its own, which makes the list one of costly calls. */
    static void extractLoops(Scene scene) {
        Predicate<Node> isMovable = node -> Syntax.isLoop(node)
                && Syntax.isListed(node)
                && !Statements.jumpsOut(node)
                && outerLocals(List.of(node), Syntax::isWritten).size() < 2;
        Node list = scene.any(node -> node.children.stream().filter(isMovable).count() > 1);
        list.children.stream().filter(isMovable).forEach(loop -> extract(scene, List.of(loop)));
    }

    /** The helper returns the one outer local that the statements assign. */
    private static void extract(Scene scene, List<Node> statements) {
        Scene.require(statements.stream().noneMatch(it -> it.is(VariableTree.class) || Statements.jumpsOut(it)));
        List<Element> assigned = outerLocals(statements, Syntax::isWritten);
        Scene.require(assigned.size() < 2);
        Node first = statements.get(0);
        int end = statements.get(statements.size() - 1).end;
        String body = first.file.substring(first.start, end);
        String call;
        if (assigned.isEmpty()) {
            call = call(scene, statements, "void", body);
        } else {
            Element result = assigned.get(0);
            call = result + " = "
                    + call(scene, statements, Types.text(result.asType()), body + "\nreturn " + result + ";");
        }
        scene.patches.add(new Patch(first.start, end, call + ";"));
    }

    /** The locals and parameters that the code uses in this way, and does not declare. */
    static List<Element> outerLocals(List<Node> code, Predicate<Node> way) {
        return code.stream()
                .flatMap(it -> it.all(Aliases::isVariable).stream())
                .filter(way)
                .map(Node::element)
                .filter(variable -> !variable.getKind().isField())
                .distinct()
                .filter(variable -> code.stream().noneMatch(it -> Aliases.declares(it, variable)))
                .toList();
    }

    private static String call(Scene scene, List<Node> code, String result, String body) {
        Node at = code.get(0);
        List<Element> locals = outerLocals(code, node -> true);
        String name = scene.fresh("helper");
        String parameters =
                locals.stream().map(it -> Types.text(it.asType()) + " " + it).collect(Collectors.joining(", "));
        String modifiers = Scene.isStatic(at)
                ? scene.either("static ", "private static ")
                : scene.either("", "private ", "final ");
        scene.addMember(at, modifiers + result + " " + name + "(" + parameters + ") {\n" + body + "\n}");
        return name + locals.stream().map(Object::toString).collect(Collectors.joining(", ", "(", ")"));
    }

    /** Puts a method's body in place of a call: as statements if it is one, or else as a switch expression. */
    static void inline(Scene scene) {
        Node call = scene.any(node -> node.tree instanceof MethodInvocationTree it
                && it.getMethodSelect() instanceof IdentifierTree
                && !Syntax.isConstructorCall(node));
        Node method = scene.pick(scene.root.all(node -> node.is(MethodTree.class) && node.element() == call.element()));
        MethodTree tree = method.as(MethodTree.class);
        Node body = method.child(tree.getBody());
        List<Node> arguments = call.children.subList(1, call.children.size());
        Scene.require(body != null && arguments.size() == tree.getParameters().size());
        Scene renamed = new Scene(scene.root, List.of(), scene.random, List.of());
        String suffix = scene.fresh("In");
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < arguments.size(); i++) {
            Element parameter = method.child(tree.getParameters().get(i)).element();
            text.append("%s %s%s = %s;\n"
                    .formatted(
                            Types.text(parameter.asType()),
                            parameter,
                            suffix,
                            arguments.get(i).text()));
            Scene.uses(body, parameter).forEach(use -> renamed.replace(use, parameter + suffix));
        }
        for (Node local : body.all(node -> node.is(VariableTree.class) && !node.parent.is(ClassTree.class))) {
            Names.rename(renamed, local, local.element() + suffix);
        }
        if (tree.getReturnType().toString().equals("void")) {
            Scene.require(Syntax.isStatement(call.parent));
            String label = scene.fresh("done");
            List<Node> returns = Hosts.returns(body);
            returns.forEach(exit -> renamed.replace(exit, "break " + label + ";"));
            text.append(Syntax.inside(body, renamed.patches));
            boolean isFlat = returns.isEmpty() && Syntax.isListed(call.parent);
            scene.replace(call.parent, isFlat ? text.toString() : label + ": {\n" + text + "}");
        } else {
            Scene.require(!call.parent.is(ExpressionStatementTree.class));
            Hosts.returns(body)
                    .forEach(exit ->
                            renamed.patches.add(new Patch(exit.start, exit.start + "return".length(), "yield")));
            scene.replace(
                    call, "(switch (0) {\ndefault -> {\n" + text + Syntax.inside(body, renamed.patches) + "}\n})");
        }
    }
}
