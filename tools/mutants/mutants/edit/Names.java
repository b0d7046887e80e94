package mutants.edit;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.VariableTree;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.TypeMirror;
import mutants.source.Node;
import mutants.source.Patch;

/** Edits that make names clash, so that code which is moved or generated may mean something else. */
final class Names {
    /** Names that Plait's output uses. */
    private static final List<String> GENERATED =
            List.of("loop", "part", "end", "task", "child", "first", "thrown", "fork", "plait", "java", "i", "index");

    private static final List<String> JDK_TYPES =
            List.of("Object", "Math", "Throwable", "Integer", "Long", "Double", "String", "System", "Loop", "Task");

    private Names() {}

    /** Gives a local the name of a field, or adds a field with the name of a local. */
    static void likeField(Scene scene) {
        Node local = scene.any(Names::isLocal);
        List<Node> fields = local.above(ClassTree.class).children.stream()
                .filter(it -> it.is(VariableTree.class))
                .toList();
        if (!fields.isEmpty() && scene.oneIn(3)) {
            rename(scene, local, name(scene.pick(fields)));
            return;
        }
        Scene.require(fields.stream().noneMatch(field -> name(field).equals(name(local))));
        TypeMirror type = local.element().asType();
        String value = Types.isNumber(type) ? " = " + scene.either("1", "2", "5") : "";
        if (type instanceof ArrayType array
                && array.getComponentType().getKind().isPrimitive()) {
            value = " = new " + Types.text(array.getComponentType()) + "[1000]";
        }
        scene.addMember(local, scene.modifiers(local) + Types.text(type) + " " + name(local) + value + ";");
    }

    /** Gives a local a name that generated code uses, or that of a local in another scope. */
    static void likeOther(Scene scene) {
        Node local = scene.any(Names::isLocal);
        Node other = scene.any(Names::isLocal);
        boolean isApart = !other.parent.contains(local) && !local.parent.contains(other);
        String name = isApart && !scene.oneIn(3)
                ? name(other)
                : scene.oneIn(4) ? name(other) + scene.either("Own", "Item", "1", "2") : scene.pick(GENERATED);
        Scene.require(local.parent.all(VariableTree.class).stream().noneMatch(it -> name(it).equals(name)));
        rename(scene, local, name);
    }

    /** Declares a class with the name of one that generated code may use. */
    static void hideType(Scene scene) {
        Node statement = scene.statement();
        List<String> names = new ArrayList<>(JDK_TYPES);
        scene.root.all(ClassTree.class).forEach(type -> names.add(type.declaredName()));
        String name = scene.pick(names);
        Scene.require(!name.isEmpty());
        if (!scene.root.file.contains(name) && scene.oneIn(2)) {
            scene.addMember(statement, "static class " + name + " {}");
        } else {
            Scene.require(Scene.from(statement).stream()
                    .noneMatch(later -> later.text().contains(name)));
            Scene.require(statement.above(node -> name.equals(node.declaredName())) == null);
            scene.around(statement, "class " + name + " {}", "");
        }
    }

    static void rename(Scene scene, Node local, String name) {
        VariableTree tree = local.as(VariableTree.class);
        Node value = local.child(tree.getInitializer());
        Matcher declared = Pattern.compile("(?<![\\w$])" + Pattern.quote(name(local)) + "(?![\\w$])")
                .matcher(local.file)
                .region(local.start, value == null ? local.end : value.start);
        MatchResult last = declared.results().reduce((earlier, later) -> later).orElseThrow(Scene.Unfit::new);
        scene.patches.add(new Patch(last.start(), last.end(), name));
        Scene.uses(scene.root, local.element()).forEach(use -> scene.replace(use, name));
    }

    private static boolean isLocal(Node node) {
        return node.is(VariableTree.class) && !node.parent.is(ClassTree.class) && node.element() != null;
    }

    private static String name(Node variable) {
        return variable.as(VariableTree.class).getName().toString();
    }
}
