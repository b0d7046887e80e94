package mutants.edit;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ModifiersTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import java.util.ArrayList;
import java.util.List;
import javax.lang.model.element.Element;
import javax.lang.model.type.TypeMirror;
import mutants.source.Node;
import mutants.source.Patch;
import mutants.source.Syntax;

/** Edits of where a variable lives and how it is declared. */
final class Declarations {
    private Declarations() {}

    /** Turns a local into a field, or has a field stand in for a parameter. */
    static void toField(Scene scene) {
        boolean isParameter = scene.oneIn(3);
        Node variable = isParameter
                ? scene.any(node -> node.is(VariableTree.class) && node.parent.is(MethodTree.class))
                : scene.local();
        String name = scene.fresh("field");
        Element element = variable.element();
        String modifiers = scene.modifiers(variable) + (scene.oneIn(15) ? "volatile " : "");
        scene.addMember(variable, modifiers + Types.text(element.asType()) + " " + name + ";");
        if (isParameter) {
            Node body =
                    variable.parent.child(variable.parent.as(MethodTree.class).getBody());
            Scene.require(body != null && body.children.stream().noneMatch(Syntax::isConstructorCall));
            scene.insert(body.start + 1, "\n" + name + " = " + element + ";");
        } else {
            assignInstead(scene, variable, name + " = ");
        }
        String use = modifiers.contains("static") ? name : scene.either(name, "this." + name);
        Scene.uses(variable.parent, element).forEach(it -> scene.replace(it, use));
    }

    /** Keeps a local's value in an array of one element, or in an object. */
    static void toCell(Scene scene) {
        Node local = scene.local();
        String type = Types.text(local.element().asType());
        String name = scene.fresh("cell");
        String place;
        if (scene.oneIn(2) && !type.contains("<")) {
            place = name + "[0]";
            String zero = Types.zero(local.element().asType());
            scene.insert(local.start, type + "[] " + name + " = {" + zero + "};\n");
        } else {
            String holder = scene.fresh("Cell");
            place = name + ".value";
            scene.addMember(
                    local,
                    scene.either("", "private ", "final ") + "static class " + holder + " {\n" + type + " value;\n}");
            scene.insert(local.start, holder + " " + name + " = new " + holder + "();\n");
        }
        assignInstead(scene, local, place + " = ");
        Scene.uses(local.parent, local.element()).forEach(use -> scene.replace(use, place));
    }

    /** Declares a local in front of an earlier or enclosing statement: with its value, or apart from it. */
    static void declareEarlier(Scene scene) {
        Node local = scene.local();
        List<Node> places = new ArrayList<>();
        for (Node node = local; !Syntax.isFunction(node); node = node.parent) {
            if (Syntax.isListed(node)) {
                node.parent.children.stream()
                        .filter(it -> it.start <= local.start && Syntax.isStatement(it))
                        .forEach(places::add);
            }
        }
        Node place = scene.pick(places);
        TypeMirror type = local.element().asType();
        String name = scene.fresh(local.element().toString());
        Node value = local.child(local.as(VariableTree.class).getInitializer());
        boolean movesValue = value != null
                && place != local
                && scene.oneIn(2)
                && Helpers.outerLocals(List.of(value), node -> true).stream()
                        .allMatch(used -> Scene.from(place).stream().noneMatch(it -> Aliases.declares(it, used)));
        String first = movesValue
                ? " = " + value.text()
                : scene.either("", " = " + Types.zero(type), " = " + Types.zero(type));
        scene.insert(place.start, Types.text(type) + " " + name + first + ";\n");
        if (movesValue) {
            scene.replace(local, "");
        } else {
            boolean isRead = !first.isEmpty() && place.parent != local.parent && scene.oneIn(2);
            assignInstead(scene, local, name + " = ");
            Node holder = Scene.from(place).stream()
                    .filter(it -> it.contains(local))
                    .findFirst()
                    .orElseThrow();
            if (isRead && !Statements.leaves(holder)) {
                scene.insert(holder.end, "\n" + new Values(scene, holder).observe(holder, name, Types.text(type)));
            }
        }
        Scene.uses(local.parent, local.element()).forEach(use -> scene.replace(use, name));
    }

    /** Moves a declaration down to the first statement that needs it. */
    static void declareLater(Scene scene) {
        Node local = scene.local();
        List<Node> rest = Scene.from(local);
        Node user = rest.stream()
                .skip(1)
                .filter(it -> !Scene.uses(it, local.element()).isEmpty())
                .findFirst()
                .orElseThrow(Scene.Unfit::new);
        Scene.require(user != rest.get(1));
        scene.replace(local, "");
        scene.insert(user.start, local.text() + "\n");
    }

    private static void assignInstead(Scene scene, Node local, String assignment) {
        Node value = local.child(local.as(VariableTree.class).getInitializer());
        if (value == null) {
            scene.replace(local, "");
        } else {
            String creation = value.text().startsWith("{")
                    ? "new " + Types.text(local.element().asType()) + " "
                    : "";
            scene.patches.add(new Patch(local.start, value.start, assignment + creation));
        }
    }

    /** Declares two locals in one statement. */
    static void join(Scene scene) {
        Node first = scene.local();
        List<Node> rest = Scene.from(first);
        Scene.require(rest.size() > 1
                && rest.get(1).tree instanceof VariableTree next
                && next.getType() != null
                && Types.same(first.element().asType(), rest.get(1).element().asType()));
        Node type = rest.get(1).child(rest.get(1).as(VariableTree.class).getType());
        Scene.require(type != null);
        scene.patches.add(new Patch(first.end - 1, type.end, ","));
    }

    /** Gives a number another width, a box, or no written type. */
    static void retype(Scene scene) {
        Node local = scene.any(node -> node.tree instanceof VariableTree it
                && it.getInitializer() != null
                && node.child(it.getType()) != null
                && Syntax.declarators(node).size() == 1
                && !node.parent.is(ClassTree.class));
        VariableTree tree = local.as(VariableTree.class);
        String old = Types.text(local.element().asType());
        if (!Types.isNumber(local.element().asType()) || scene.oneIn(4)) {
            scene.replace(
                    local.child(tree.getType()),
                    scene.either("var", Types.boxed(old), Syntax.isListed(local) ? "final " + old : "var"));
            return;
        }
        String type = scene.either("int", "long", "long", "short", "byte", "char", "float", "double");
        Scene.require(!type.equals(old));
        Node value = local.child(tree.getInitializer());
        scene.replace(local.child(tree.getType()), type);
        scene.replace(value, "(" + type + ") (" + value.text() + ")");
        for (Node use : Scene.uses(local.parent, local.element())) {
            boolean isUpdated = use.parent.tree instanceof AssignmentTree && Syntax.isWritten(use);
            if (isUpdated) {
                scene.insert(use.parent.children.get(1).start, "(" + type + ") (");
                scene.insert(use.parent.end, ")");
            } else if (!Syntax.isWritten(use) && !Syntax.isLoop(use.parent.parent)) {
                scene.replace(use, "((" + old + ") " + use.text() + ")");
            }
        }
    }

    /** Changes who can call, override or write a member that the code uses, or makes its class serialisable. */
    static void toggleModifier(Scene scene) {
        Node use = scene.any(
                node -> node.is(MethodTree.class) || node.is(IdentifierTree.class) || node.is(MemberSelectTree.class));
        Node member = scene.pick(scene.root.all(node -> node.parent != null
                && node.element() != null
                && (node.is(ClassTree.class)
                        || node.parent.is(ClassTree.class)
                                && (node.is(MethodTree.class) || node.is(VariableTree.class)))
                && node.element() == use.element()));
        if (scene.oneIn(4)) {
            Node type = member.is(ClassTree.class) ? member : member.parent;
            int brace = type.file.indexOf('{', type.start);
            Scene.require(type.tree.getKind() == Tree.Kind.CLASS
                    && !type.declaredName().isEmpty());
            boolean hasInterface =
                    !type.as(ClassTree.class).getImplementsClause().isEmpty();
            scene.insert(brace, (hasInterface ? ", " : "implements ") + "java.io.Serializable ");
            return;
        }
        String modifier = member.is(MethodTree.class)
                ? scene.either("private", "private", "final", "static", "synchronized", "@Deprecated")
                : scene.either("private", "final", "static");
        Node written = member.children.stream()
                .filter(it -> it.is(ModifiersTree.class))
                .findFirst()
                .orElse(null);
        String old = written == null ? "" : written.text();
        String text = old.contains(modifier)
                ? old.replace(modifier, "")
                : (modifier.equals("private") ? old.replaceAll("public|protected", "") : old) + " " + modifier + " ";
        scene.patches.add(new Patch(member.start, written == null ? member.start : written.end, text));
    }
}
