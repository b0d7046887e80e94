package mutants.edit;

import com.sun.source.tree.CaseTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.VariableTree;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import javax.lang.model.element.Element;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.TypeMirror;
import mutants.source.Node;
import mutants.source.Patch;
import mutants.source.Syntax;

/** Edits that let two names mean one object or one variable. */
final class Aliases {
    private Aliases() {}

    /** Declares a second name for an object, and lets later code use it. */
    static void secondName(Scene scene) {
        rename(scene, false);
    }

    /** As {@link #secondName}, but the object is changed through the new name, or takes the place of another. */
    static void share(Scene scene) {
        rename(scene, true);
    }

    /** A use of an object. Arguments are preferred, since a call hides what is done to them. */
    private static Node object(Scene scene, Predicate<TypeMirror> wanted) {
        Predicate<Node> fits = node -> isVariable(node) && wanted.test(node.type()) && !Syntax.isWritten(node);
        return scene.any(fits, node -> node.parent.is(MethodInvocationTree.class));
    }

    private static void rename(Scene scene, boolean disturbs) {
        Node use = object(scene, type -> !type.getKind().isPrimitive());
        Element variable = use.element();
        List<Node> holders = new ArrayList<>();
        for (Node node = use; !Syntax.isFunction(node); node = node.parent) {
            if (Syntax.isStatement(node) && Syntax.isListed(node) && !declares(node, variable)) {
                holders.add(node);
            }
        }
        Node statement = scene.pick(holders);
        Values values = new Values(scene, statement);
        String type = Types.text(variable.asType());
        String name = scene.fresh("alias");
        String object = disturbs && scene.oneIn(2)
                ? values.path(it -> Types.same(it, variable.asType()), false).text()
                : variable.toString();
        String text = declaration(scene, statement, values, object, type, name);
        if (disturbs && object.equals(variable.toString())) {
            text += "\n" + values.write(new Values.Value(name, variable.asType(), false));
        }
        scene.insert(statement.start, text + "\n");
        boolean everywhere = scene.oneIn(2);
        for (Node later : Scene.from(statement)) {
            for (Node other : Scene.uses(later, variable)) {
                if (other == use || !Syntax.isWritten(other) && (everywhere || scene.oneIn(3))) {
                    scene.replace(other, name);
                }
            }
        }
    }

    private static String declaration(Scene scene, Node at, Values values, String object, String type, String name) {
        String start = type + " " + name + " = ";
        switch (scene.random.nextInt(14)) {
            case 0:
                Values.Value other = values.path(
                        it -> Types.isDenotable(it) && Types.text(it).equals(type), false);
                return start + values.condition() + " ? " + other.text() + " : " + object + ";";
            case 1:
                return type + " " + name + ";\n" + name + " = " + object + ";";
            case 2:
                String same = scene.fresh("same");
                scene.addMember(at, scene.modifiers(at) + "<V> V " + same + "(V value) {\nreturn value;\n}");
                return start + same + "(" + object + ");";
            case 3:
                String box = scene.fresh("box");
                return "Object[] " + box + " = {" + object + "};\n" + start + "(" + type + ") " + box + "[0];";
            case 4:
                String field = scene.fresh("kept");
                scene.addMember(at, scene.modifiers(at) + type + " " + field + ";");
                return field + " = " + object + ";\n" + start + field + ";";
            case 5:
                return start + "java.util.Objects.requireNonNull(" + object + ");";
            default:
                return scene.either("", "", "final ") + start + object + ";";
        }
    }

    /** Lets a method work on its own copy of an array, which Plait can tell that nobody else holds. */
    static void ownCopy(Scene scene) {
        Node use = object(scene, type -> type instanceof ArrayType);
        Node holder = use.above(node -> Syntax.isListed(node) && Syntax.isFunction(node.parent.parent));
        Scene.require(holder != null && !declares(holder, use.element()));
        String name = scene.fresh("own");
        String copy = scene.either("%s.clone()", "java.util.Arrays.copyOf(%s, %1$s.length)")
                .formatted(use.text());
        scene.insert(holder.start, Types.text(use.type()) + " " + name + " = " + copy + ";\n");
        for (Node later : Scene.from(holder)) {
            Scene.uses(later, use.element()).forEach(other -> scene.replace(other, name));
        }
    }

    /** Uses another variable, element or field of the same type. */
    static void otherVariable(Scene scene) {
        boolean objectsOnly = scene.oneIn(2);
        Node use = scene.any(node ->
                isVariable(node) && !(objectsOnly && node.type().getKind().isPrimitive()));
        Node statement = use.above(Syntax::isStatement);
        Scene.require(statement != null);
        Values values = new Values(scene, statement);
        String other = values.path(type -> Types.same(type, use.element().asType()), Syntax.isWritten(use))
                .text();
        Scene.require(!other.equals(use.text()));
        (scene.oneIn(3) ? Scene.uses(statement, use.element()) : List.of(use)).forEach(it -> scene.replace(it, other));
    }

    /** Lets an older variable do the job of a local, or be its first value. */
    static void reuseLocal(Scene scene) {
        Node local = scene.local();
        Node value = local.child(local.as(VariableTree.class).getInitializer());
        Scene.require(value != null);
        Element older = new Values(scene, local)
                .variable(type -> Types.same(type, local.element().asType()));
        String name = older.getSimpleName().toString();
        if (scene.oneIn(2)
                || value.text().startsWith("{")
                || older.getModifiers().contains(Modifier.FINAL)) {
            scene.replace(value, name);
        } else {
            scene.patches.add(new Patch(local.start, value.start, name + " = "));
            Scene.uses(local.parent, local.element()).forEach(use -> scene.replace(use, name));
        }
    }

    static boolean isVariable(Node node) {
        return node.is(IdentifierTree.class)
                && node.element() instanceof VariableElement
                && node.type() != null
                && !node.text().equals("this")
                && !node.text().equals("super")
                && !node.parent.is(CaseTree.class);
    }

    static boolean declares(Node code, Element variable) {
        return code.all(VariableTree.class).stream().anyMatch(node -> node.element() == variable);
    }
}
