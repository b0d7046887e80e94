package mutants.edit;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ReturnTree;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import mutants.source.Node;
import mutants.source.Patch;
import mutants.source.Syntax;

/** Edits that move a method's body to a place with other rules of scope. The method stays, and runs the new host. */
final class Hosts {
    /** A method with a body, and the text that its new host needs. */
    private record Moved(Node method, Node body, List<Element> parameters, String result, String thrown) {
        static Moved any(Scene scene) {
            Node method = scene.any(
                    node -> node.tree instanceof MethodTree it && it.getBody() != null && it.getReturnType() != null);
            MethodTree tree = method.as(MethodTree.class);
            ExecutableElement element = (ExecutableElement) method.element();
            String result =
                    element.getReturnType().getKind() == TypeKind.VOID ? "void" : Types.text(element.getReturnType());
            String thrown = tree.getThrows().isEmpty() ? "" : " throws " + tree.getThrows();
            return new Moved(
                    method, method.child(tree.getBody()), List.copyOf(element.getParameters()), result, thrown);
        }

        boolean isVoid() {
            return result.equals("void");
        }

        /** Each parameter in a format, which gets its type and its name. */
        String each(String format, String separator) {
            return parameters.stream()
                    .map(it -> format.formatted(Types.text(it.asType()), it))
                    .collect(Collectors.joining(separator));
        }

        String returning(String call) {
            return (isVoid() ? "" : "return ") + call + ";";
        }

        /** Patches that keep the meaning of `this` in another class. */
        List<Patch> outerThis() {
            return body
                    .all(node -> node.is(IdentifierTree.class)
                            && node.text().equals("this")
                            && node.above(ClassTree.class) == method.parent)
                    .stream()
                    .map(node -> Patch.replace(node, method.parent.declaredName() + ".this"))
                    .collect(Collectors.toList());
        }

        /** The body with each `return` replaced: the first text goes before its value, the second after. */
        String statements(List<Patch> others, String beforeValue, String afterValue) {
            List<Patch> patches = new ArrayList<>(others);
            for (Node exit : returns(body)) {
                patches.add(
                        new Patch(exit.start, exit.start + "return".length(), "{ " + (isVoid() ? "" : beforeValue)));
                patches.add(new Patch(exit.end - 1, exit.end, (isVoid() ? "" : "; ") + afterValue + " }"));
            }
            return Syntax.inside(body, patches);
        }

        /** The body as one statement, which leaves its result in a variable. */
        String assigning(Scene scene, String variable) {
            String label = scene.fresh("done");
            return label + ": {" + statements(outerThis(), variable + " =", "break " + label + ";") + "}";
        }

        /** The body as an expression. That of a void method is 0. */
        String yielding(List<Patch> others) {
            String statements = statements(others, "yield", isVoid() ? "yield 0;" : "");
            return "switch (0) {\ndefault -> {" + statements + (isVoid() ? "yield 0;\n" : "") + "}\n}";
        }

        String resultOrInt() {
            return isVoid() ? "int" : result;
        }

        void replaceBody(Scene scene, String statements) {
            scene.replace(body, "{\n" + statements + "\n}");
        }
    }

    private Hosts() {}

    /** The `return` statements of a method's own body. */
    static List<Node> returns(Node body) {
        return body.all(node -> node.is(ReturnTree.class) && node.above(Syntax::isFunction) == body.parent);
    }

    /** A generic, inner, local or anonymous class. The parameters become its fields, or those of its superclass. */
    static void intoClass(Scene scene) {
        Moved moved = Moved.any(scene);
        String name = scene.fresh("Host");
        String run = scene.fresh("run");
        String body = moved.body.text(moved.outerThis());
        if (scene.oneIn(4)) {
            String method =
                    moved.result + " " + run + "(" + moved.each("%s %s", ", ") + ")" + moved.thrown + " " + body;
            moved.replaceBody(
                    scene,
                    moved.returning("new Object() {\n" + method + "\n}." + run + "(" + moved.each("%2$s", ", ") + ")"));
            return;
        }
        // An object's type becomes the bound of a type variable, where it can be one.
        List<String> variables = new ArrayList<>();
        List<String> arguments = new ArrayList<>();
        StringBuilder fields = new StringBuilder();
        String access = scene.either("", "private ", "protected ");
        for (Element parameter : moved.parameters) {
            String type = Types.text(parameter.asType());
            TypeMirror item =
                    parameter.asType() instanceof ArrayType array ? array.getComponentType() : parameter.asType();
            if (item.getKind() == TypeKind.DECLARED && scene.oneIn(2)) {
                String variable = "T" + variables.size();
                variables.add(variable + " extends " + Types.text(item));
                arguments.add(Types.text(item));
                type = item == parameter.asType() ? variable : variable + "[]";
            }
            fields.append(access).append(type).append(' ').append(parameter).append(";\n");
        }
        if (variables.isEmpty() && scene.oneIn(2)) {
            variables.add("T0");
            arguments.add("String");
        }
        String declared = variables.isEmpty() ? "" : "<" + String.join(", ", variables) + ">";
        String given = arguments.isEmpty() ? "" : "<" + String.join(", ", arguments) + ">";
        boolean isLocal = scene.oneIn(4);
        String keyword = (isLocal || !Scene.isStatic(moved.method) ? "" : "static ") + "class ";
        String method = moved.result + " " + run + "()" + moved.thrown + " " + body + "\n}";
        String classes = !access.equals("private ") && scene.oneIn(3)
                ? keyword + name + "Base" + declared + " {\n" + fields + "}\n" + keyword + name + declared + " extends "
                        + name + "Base" + declared.replaceAll(" extends [^,]*(?=[,>])", "") + " {\n" + method
                : (isLocal ? "" : scene.either("", "final ", "private ")) + keyword + name + declared + " {\n" + fields
                        + method;
        String host = scene.fresh("host");
        moved.replaceBody(
                scene,
                (isLocal ? classes + "\n" : "") + name + given + " " + host + " = new " + name + given + "();\n"
                        + moved.each(host + ".%2$s = %2$s;\n", "") + moved.returning(host + "." + run + "()"));
        if (!isLocal) {
            scene.addMember(moved.method, classes);
        }
    }

    /** The first call runs the body, while the enum is being initialised. */
    static void intoEnumConstructor(Scene scene) {
        Moved moved = Moved.any(scene);
        Scene.require(Scene.isStatic(moved.method));
        String name = scene.fresh("Once");
        String result = scene.fresh("result");
        scene.addMember(
                moved.method,
                "enum " + name + " {\nONLY;\n" + moved.resultOrInt() + " " + result + ";\n" + name + "() {\n"
                        + moved.each("%s %s = " + name + "Given.%2$s;\n", "") + moved.assigning(scene, result)
                        + "\n}\n}\n" + given(moved, name));
        moved.replaceBody(scene, give(moved, name) + finish(scene, moved, name + ".ONLY." + result));
    }

    /** The initialiser of a field, or an initialiser block, of a new object or a new class. */
    static void intoInitialiser(Scene scene) {
        Moved moved = Moved.any(scene);
        String name = scene.fresh("Made");
        String result = scene.fresh("result");
        boolean isStatic = Scene.isStatic(moved.method);
        String each = isStatic && scene.oneIn(4) ? "static " : "";
        String field = each + moved.resultOrInt() + " " + result;
        String members = moved.each(each + "%s %s = " + name + "Given.%2$s;\n", "")
                + (scene.oneIn(2)
                        ? field + " = " + moved.yielding(moved.outerThis()) + ";"
                        : field + ";\n" + each + "{\n" + moved.assigning(scene, result) + "\n}");
        scene.addMember(
                moved.method,
                (isStatic ? "static " : "") + "class " + name + " {\n" + members + "\n}\n" + given(moved, name));
        moved.replaceBody(
                scene,
                give(moved, name)
                        + finish(scene, moved, (each.isEmpty() ? "new " + name + "()" : name) + "." + result));
    }

    /** A class whose static fields pass the arguments to code that cannot take any. */
    private static String given(Moved moved, String host) {
        return "static class " + host + "Given {\n" + moved.each("static %s %s;\n", "") + "}";
    }

    private static String give(Moved moved, String host) {
        return moved.each(host + "Given.%2$s = %2$s;\n", "");
    }

    private static String finish(Scene scene, Moved moved, String value) {
        return (moved.isVoid() ? "int " + scene.fresh("unused") + " = " : "return ") + value + ";";
    }

    /** A lambda that captures the parameters, or one in a field that takes them; some are serialisable. */
    static void intoLambda(Scene scene) {
        Moved moved = Moved.any(scene);
        String type = scene.fresh("Code");
        String name = scene.fresh("code");
        boolean captures = scene.oneIn(2)
                && Helpers.outerLocals(List.of(moved.body), Syntax::isWritten).isEmpty();
        String arguments = captures ? "" : moved.each("%2$s", ", ");
        String lambda = type + " " + name + " = (" + arguments + ") -> " + moved.body.text() + ";";
        scene.addMember(
                moved.method,
                "interface " + type + (scene.oneIn(5) ? " extends java.io.Serializable" : "") + " {\n" + moved.result
                        + " call(" + (captures ? "" : moved.each("%s %s", ", ")) + ")" + moved.thrown + ";\n}");
        if (!captures) {
            scene.addMember(
                    moved.method, "private " + (Scene.isStatic(moved.method) ? "static " : "") + "final " + lambda);
        }
        moved.replaceBody(scene, (captures ? lambda + "\n" : "") + moved.returning(name + ".call(" + arguments + ")"));
    }

    static void intoSwitchExpression(Scene scene) {
        Moved moved = Moved.any(scene);
        moved.replaceBody(scene, finish(scene, moved, moved.yielding(List.of())));
    }
}
