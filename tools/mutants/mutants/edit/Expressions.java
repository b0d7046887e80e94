package mutants.edit;

import com.sun.source.tree.ArrayAccessTree;
import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.CaseTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.ExpressionStatementTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.UnaryTree;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeMirror;
import mutants.source.Node;
import mutants.source.Patch;
import mutants.source.Syntax;

/** Edits inside one expression. */
final class Expressions {
    private static final List<List<String>> OPERATORS = List.of(
            List.of("+", "-", "*", "/", "%"),
            List.of("&", "|", "^"),
            List.of("<<", ">>", ">>>"),
            List.of("<", "<=", ">", ">="),
            List.of("==", "!="),
            List.of("&&", "||"));

    private Expressions() {}

    /** Whether the node is an expression whose value is used, and that another of its type could replace. */
    static boolean isValue(Node node) {
        boolean isExpression =
                switch (node.tree.getKind()) {
                    case IDENTIFIER -> Aliases.isVariable(node);
                    case MEMBER_SELECT -> node.element() instanceof VariableElement;
                    case NEW_ARRAY -> !node.text().startsWith("{");
                    case PRIMITIVE_TYPE, ARRAY_TYPE, PARAMETERIZED_TYPE, UNION_TYPE, ANNOTATED_TYPE -> false;
                    case PARENTHESIZED, LAMBDA_EXPRESSION, MEMBER_REFERENCE, ANNOTATION, STRING_LITERAL -> false;
                    default -> node.is(ExpressionTree.class);
                };
        return isExpression
                && Types.isDenotable(node.type())
                && !Syntax.isWritten(node)
                && !node.parent.is(ExpressionStatementTree.class)
                && !node.parent.is(CaseTree.class)
                && node.above(Syntax::isStatement) != null;
    }

    static void shiftSubscript(Scene scene) {
        Node access = scene.any(node -> node.is(ArrayAccessTree.class));
        Node statement = access.above(Syntax::isStatement);
        Scene.require(statement != null);
        Node index = access.children.get(1);
        String old = index.is(IdentifierTree.class) ? index.text() : "(" + index.text() + ")";
        String length = access.children.get(0).text() + ".length";
        String other = new Values(scene, statement).number("int");
        scene.replace(
                index,
                scene.either(
                        old + " + 1",
                        old + " - 1",
                        old + " + 1",
                        old + " - 1",
                        old + " / 2",
                        "2 * " + old,
                        "0",
                        other,
                        old + " + " + other,
                        old + " & ~1",
                        length + " - 1 - " + old,
                        "(" + old + " + 1) % " + length,
                        "Math.max(0, " + old + " - 1)"));
    }

    static void changeOperator(Scene scene) {
        Node node = scene.any(it -> it.is(BinaryTree.class) || it.is(CompoundAssignmentTree.class));
        Scene.require(node.children.size() == 2
                && node.type() != null
                && node.type().getKind().isPrimitive());
        int from = node.children.get(0).end;
        int to = node.children.get(1).start;
        String assign = node.is(CompoundAssignmentTree.class) ? "=" : "";
        String old = node.file.substring(from, to).strip();
        List<String> family = scene.pick(OPERATORS.stream()
                .filter(it -> it.stream().anyMatch(op -> old.equals(op + assign)))
                .toList());
        String operator = scene.pick(family) + assign;
        Scene.require(!operator.equals(old));
        scene.patches.add(new Patch(from, to, " " + operator + " "));
    }

    /** Writes `x += e` or `x++` out, with its operands in either order. */
    static void respellUpdate(Scene scene) {
        Node place = scene.any(
                node -> Syntax.isWritten(node) && !node.parent.is(AssignmentTree.class) && Types.isNumber(node.type()));
        Node update = place.parent;
        boolean isStep = update.is(UnaryTree.class);
        String operator = isStep
                ? update.text().contains("++") ? "+" : "-"
                : update.file
                        .substring(place.end, update.children.get(1).start)
                        .replace("=", "")
                        .strip();
        String operand = isStep ? "1" : "(" + update.children.get(1).text() + ")";
        String value = scene.oneIn(3)
                ? operand + " " + operator + " " + place.text()
                : place.text() + " " + operator + " " + operand;
        String text =
                place.text() + " = " + (scene.oneIn(4) ? "(" + Types.text(place.type()) + ") (" + value + ")" : value);
        scene.replace(update, update.parent.is(ExpressionStatementTree.class) ? text : "(" + text + ")");
    }

    /** Computes a value in a new local ahead of its statement. Calls are preferred, since passes move those. */
    static void nameValue(Scene scene) {
        boolean callsOnly = scene.oneIn(2);
        Node value = scene.any(
                node -> isValue(node) && (callsOnly ? node.is(MethodInvocationTree.class) : !node.children.isEmpty()));
        Node statement = value.above(Syntax::isStatement);
        Scene.require(
                value.all(Aliases::isVariable).stream().noneMatch(name -> Aliases.declares(statement, name.element())));
        List<Node> values = scene.oneIn(2) && value.parent.is(BinaryTree.class)
                ? value.parent.children.stream().filter(Expressions::isValue).toList()
                : List.of(value);
        List<String> declarations = new ArrayList<>();
        for (Node each : values) {
            String name = scene.fresh("value");
            declarations.add(Types.text(each.type()) + " " + name + " = " + each.text() + ";");
            scene.replace(each, name);
        }
        scene.around(statement, String.join("\n", declarations), "");
    }

    /** Passes a value through a construct that analyses must see through, or puts a side effect into it. */
    static void wrap(Scene scene) {
        Node value = scene.any(Expressions::isValue);
        Values values = new Values(scene, value.above(Syntax::isStatement));
        String type = Types.text(value.type());
        String text = "(" + value.text() + ")";
        Predicate<TypeMirror> alike = it -> Types.same(it, value.type());
        scene.replace(
                value,
                switch (scene.random.nextInt(Types.isNumber(value.type()) ? 7 : 4)) {
                    case 0 -> "(" + values.condition() + " ? "
                            + values.path(alike, false).text() + " : " + text + ")";
                    case 1 -> "(" + values.path(alike, true).text() + " = " + text + ")";
                    case 2 -> "(switch (" + values.number("int") + ") {\ncase 2 -> "
                            + values.path(alike, false).text() + ";\ndefault -> " + text + ";\n})";
                    case 3 -> "((" + type + ") (" + (Types.isNumber(value.type()) ? Types.boxed(type) : "Object") + ") "
                            + text + ")";
                    case 4 -> "((" + type + ") (" + scene.either("byte", "short", "char", "int", "long", "float") + ") "
                            + text + ")";
                    case 5 -> "((" + type + ") Math." + scene.either("min", "max") + "(" + text + ", "
                            + values.number(type) + "))";
                    default -> values.path(alike, true).text() + scene.either("++", "--");
                });
    }
}
