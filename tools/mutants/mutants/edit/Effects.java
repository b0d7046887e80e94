package mutants.edit;

import java.util.ArrayList;
import java.util.List;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import mutants.source.Node;
import mutants.source.Syntax;

/** Edits that add a side effect, which a rewrite must keep in its place. */
final class Effects {
    private Effects() {}

    static void addWrite(Scene scene) {
        Node statement = scene.statement();
        Values values = new Values(scene, statement);
        boolean objectsOnly = scene.oneIn(2);
        Element variable =
                values.variable(type -> !objectsOnly || !type.getKind().isPrimitive());
        boolean isAssignable = !variable.getModifiers().contains(Modifier.FINAL);
        String write = values.write(new Values.Value(variable.toString(), variable.asType(), isAssignable));
        add(scene, statement, scene.oneIn(4) ? "if (" + values.condition() + ") " + write : write);
    }

    static void addThrow(Scene scene) {
        Node statement = scene.statement();
        Values values = new Values(scene, statement);
        String number = values.number("int");
        add(
                scene,
                statement,
                switch (scene.random.nextInt(5)) {
                    case 0 -> "int " + scene.fresh("quotient") + " = 60 / (" + number + " - "
                            + scene.either("1", "2", "3") + ");";
                    case 1 -> "int[] " + scene.fresh("room") + " = new int[3 - " + number + " % 5];";
                    case 2 -> "Math.multiplyExact(" + number + ", 1 << 29);";
                    default -> "if (" + values.condition() + ") throw new "
                            + scene.either("IllegalStateException", "AssertionError") + "(\"at \" + " + number + ");";
                });
    }

    static void addJump(Scene scene) {
        Node statement = scene.statement();
        Values values = new Values(scene, statement);
        List<String> jumps = new ArrayList<>();
        Node function = statement.above(Syntax::isFunction);
        if (function.element() instanceof ExecutableElement method) {
            TypeMirror result = method.getReturnType();
            jumps.add(result.getKind() == TypeKind.VOID ? "return;" : "return " + Types.zero(result) + ";");
        }
        Node loop = statement.above(Syntax::isLoop);
        if (loop != null && function.contains(loop)) {
            jumps.addAll(List.of("break", "continue", "continue"));
        }
        String jump = scene.pick(jumps);
        if (!jump.endsWith(";")) {
            Node outer = loop.above(Syntax::isLoop);
            String label = scene.oneIn(3) ? scene.fresh("outer") : "";
            if (!label.isEmpty()) {
                scene.insert((outer == null ? loop : outer).start, label + ": ");
            }
            jump = (jump + " " + label).strip() + ";";
        }
        add(scene, statement, "if (" + values.condition() + ") " + jump);
    }

    /** Makes an expression the first to need a class whose initialiser prints or throws. */
    static void addInitialiser(Scene scene) {
        Node value = scene.any(node -> Expressions.isValue(node) && Types.isInt(node.type()));
        String name = scene.fresh("Late");
        String effect = scene.either("System.out.println(\"" + name + "\");", "ZERO = 1 / ZERO;", "ZERO = 0;");
        scene.addMember(
                value,
                "static class %s {\nstatic int ZERO;\nstatic {\n%s\n}\nstatic int same(int x) {\nreturn x;\n}\n}"
                        .formatted(name, effect));
        boolean isCall = scene.oneIn(2);
        scene.insert(value.start, isCall ? name + ".same(" : "(" + name + ".ZERO + (");
        scene.insert(value.end, isCall ? ")" : "))");
    }

    private static void add(Scene scene, Node beside, String statement) {
        boolean isBefore = scene.oneIn(2) || Statements.leaves(beside);
        scene.around(beside, isBefore ? statement : "", isBefore ? "" : statement);
    }
}
