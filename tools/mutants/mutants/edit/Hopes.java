package mutants.edit;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.Tree;
import java.util.List;
import java.util.stream.Collectors;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.type.TypeKind;
import mutants.source.Node;
import mutants.source.Patch;
import mutants.source.Syntax;

/** Edits that make a helper harmless only most of the time: while a flag is off, or a subclass is not in use. */
final class Hopes {
    private Hopes() {}

    /** Gives a helper an effect under a flag, in a lazy table, or on the way to a throw. */
    static void addRareBranch(Scene scene) {
        Node statement = scene.pick(helper(scene).all(Syntax::isStatement));
        Values values = new Values(scene, statement);
        String number = values.number("int");
        String holder = scene.fresh("Rare");
        String effect = scene.either(
                "System.out.println(" + number + ");", holder + ".count = " + holder + ".count * 3 + " + number + ";");
        String message = "\"number \" + " + holder + ".count++";
        String branch =
                switch (scene.random.nextInt(7)) {
                    case 0, 1 -> "if (%s.isOn) {\n%s\n}".formatted(holder, effect);
                    case 2 -> "if (%s && %s.isOn) {\n%s\n}".formatted(values.condition(), holder, effect);
                    case 3 -> "if (%s.table == null) {\n%1$s.table = new int[] {%s};\n%s\n}"
                            .formatted(holder, number, effect);
                    case 4 -> "try {\nif (%s.isOn) {\n%s\n}\n} catch (Throwable %s) {\n}"
                            .formatted(holder, effect, scene.fresh("e"));
                    case 5 -> "assert !%s.isOn : %s;".formatted(holder, message);
                    default -> "if (%s) throw new IllegalStateException(%s);".formatted(values.condition(), message);
                };
        scene.around(statement, branch, "");
        scene.insert(
                scene.root.end,
                "\nclass %s {\nstatic boolean isOn;\nstatic int count;\nstatic int[] table;\n}\n".formatted(holder));
        Node elsewhere = scene.statement();
        if (elsewhere != statement) {
            String change = "{\n%s.isOn ^= true;\n%1$s.table = null;\n}".formatted(holder);
            String condition = scene.oneIn(2) ? "if (" + new Values(scene, elsewhere).condition() + ") " : "";
            scene.around(elsewhere, condition + change, "");
        }
    }

    /** Lets a class be extended, and has some of its objects made with an override that prints or keeps count. */
    static void addSubclass(Scene scene) {
        Node method = helper(scene);
        Node type = method.parent;
        ExecutableElement element = (ExecutableElement) method.element();
        Scene.require(type.tree.getKind() == Tree.Kind.CLASS
                && element.getThrownTypes().isEmpty()
                && element.getTypeParameters().isEmpty()
                && List.of(Modifier.STATIC, Modifier.PRIVATE, Modifier.FINAL).stream()
                        .noneMatch(element.getModifiers()::contains));
        Node creation = scene.pick(scene.root.all(node -> node.tree instanceof NewClassTree it
                && it.getClassBody() == null
                && node.element() != null
                && node.element().getEnclosingElement() == type.element()));
        Node modifiers = type.child(type.as(ClassTree.class).getModifiers());
        if (modifiers != null && modifiers.text().contains("final")) {
            scene.patches.add(Patch.replace(modifiers, modifiers.text().replace("final", "")));
        }
        String calls = scene.fresh("calls");
        String made = scene.fresh("Made");
        scene.insert(scene.root.end, "\nclass %s {\nstatic int count;\nstatic int last;\n}\n".formatted(made));
        String effect = scene.either(
                "System.out.println(" + calls + "++);", "%s.last = %1$s.last * 3 + ++%s;".formatted(made, calls));
        String subclass = creation.text() + " {\nint " + calls + ";\n" + override(element, effect) + "\n}";
        String choice = made + ".count++ % 7 == " + scene.either("0", "3", "6");
        scene.replace(creation, "(" + choice + " ? " + subclass + " : " + creation.text() + ")");
    }

    private static String override(ExecutableElement method, String effect) {
        boolean isVoid = method.getReturnType().getKind() == TypeKind.VOID;
        return "@Override public %s %s(%s) {\n%s\n%ssuper.%2$s(%s);\n}"
                .formatted(
                        isVoid ? "void" : Types.text(method.getReturnType()),
                        method.getSimpleName(),
                        method.getParameters().stream()
                                .map(it -> Types.text(it.asType()) + " " + it)
                                .collect(Collectors.joining(", ")),
                        effect,
                        isVoid ? "" : "return ",
                        method.getParameters().stream().map(Element::toString).collect(Collectors.joining(", ")));
    }

    /** A method of this file that the code calls, mostly from a loop. */
    private static Node helper(Scene scene) {
        List<Node> methods = scene.root.all(node -> node.tree instanceof MethodTree it && it.getBody() != null);
        Node call = scene.any(
                node -> node.is(MethodInvocationTree.class)
                        && !Syntax.isConstructorCall(node)
                        && methods.stream().anyMatch(method -> method.element() == node.element()),
                node -> node.above(Syntax::isLoop) != null);
        return scene.pick(
                methods.stream().filter(it -> it.element() == call.element()).toList());
    }
}
