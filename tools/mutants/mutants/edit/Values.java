package mutants.edit;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.PrimitiveTypeTree;
import com.sun.source.tree.ReturnTree;
import com.sun.source.tree.VariableTree;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import mutants.source.Node;
import mutants.source.Syntax;

/** Makes expressions out of the variables that are in scope before a statement. */
final class Values {
    /** An expression and its type. */
    record Value(String text, TypeMirror type, boolean isAssignable) {}

    private final Scene scene;
    private final List<Element> variables = new ArrayList<>();

    /** The counters and elements of the loops around the statement, innermost first. */
    private final List<Element> ofLoops = new ArrayList<>();

    /** Variables that change in the innermost loop, or that an edit has added. */
    private final List<Element> lively = new ArrayList<>();

    Values(Scene scene, Node statement) {
        this.scene = scene;
        Set<String> names = new HashSet<>();
        boolean isStatic = false;
        for (Node node = statement; node.parent != null; node = node.parent) {
            boolean isMember = node.parent.is(ClassTree.class);
            isStatic |= isMember && Scene.isStatic(node);
            for (Node sibling : node.parent.children) {
                Element variable = sibling.is(VariableTree.class) ? sibling.element() : null;
                boolean isUsable = variable != null
                        && Types.isDenotable(variable.asType())
                        && (isMember
                                ? !isStatic || variable.getModifiers().contains(Modifier.STATIC)
                                : sibling.end <= node.start && hasValue(sibling, node));
                if (isUsable && names.add(variable.getSimpleName().toString())) {
                    variables.add(variable);
                    if (Syntax.isLoop(node.parent)) {
                        ofLoops.add(variable);
                    }
                }
            }
        }
        Node loop = statement.above(Syntax::isLoop);
        List<Node> written = loop == null ? List.of() : Syntax.loopBody(loop).all(Syntax::isWritten);
        for (Element variable : variables) {
            if (scene.added.contains(variable.getSimpleName().toString())
                    || written.stream().anyMatch(node -> node.element() == variable)) {
                lively.add(variable);
            }
        }
    }

    private static boolean hasValue(Node declaration, Node before) {
        return !Syntax.isListed(declaration)
                || declaration.as(VariableTree.class).getInitializer() != null
                || Scene.uses(declaration.parent, declaration.element()).stream()
                        .anyMatch(use -> use.end <= before.start);
    }

    /** Prefers the variables that a rewrite is most likely to depend on. */
    Element variable(Predicate<TypeMirror> wanted) {
        List<Element> preferred = scene.pick(List.of(lively, ofLoops, variables));
        List<Element> fit =
                preferred.stream().filter(it -> wanted.test(it.asType())).toList();
        return scene.pick(
                fit.isEmpty()
                        ? variables.stream()
                                .filter(it -> wanted.test(it.asType()))
                                .toList()
                        : fit);
    }

    /** A variable, or an element or field that it leads to. */
    Value path(Predicate<TypeMirror> wanted, boolean mustBeAssignable) {
        for (int attempt = 0; attempt < 12; attempt++) {
            Element variable =
                    variable(type -> wanted.test(type) || !type.getKind().isPrimitive());
            boolean isAssignable = !variable.getModifiers().contains(Modifier.FINAL)
                    && (!ofLoops.contains(variable) || scene.oneIn(6));
            Value value = new Value(variable.getSimpleName().toString(), variable.asType(), isAssignable);
            for (int depth = 0; value != null && depth < 4; depth++, value = part(value)) {
                if (wanted.test(value.type) && (value.isAssignable || !mustBeAssignable)) {
                    return value;
                }
            }
        }
        throw new Scene.Unfit();
    }

    /** An element or a field of an object, or null if it has none. */
    Value part(Value whole) {
        TypeMirror element = Types.element(whole.type);
        if (whole.type instanceof ArrayType) {
            return new Value(whole.text + "[" + index(whole.text + ".length") + "]", element, true);
        }
        if (element != null) {
            return new Value(whole.text + ".get(" + index(whole.text + ".size()") + ")", element, false);
        }
        if (!(whole.type instanceof DeclaredType declared)
                || whole.type.toString().startsWith("java.")) {
            return null;
        }
        List<? extends Element> fields = declared.asElement().getEnclosedElements().stream()
                .filter(it ->
                        it.getKind() == ElementKind.FIELD && !it.getModifiers().contains(Modifier.STATIC))
                .toList();
        if (fields.isEmpty()) {
            return null;
        }
        Element field = scene.pick(fields);
        return new Value(
                whole.text + "." + field.getSimpleName(),
                field.asType(),
                !field.getModifiers().contains(Modifier.FINAL));
    }

    /** A subscript that is likely to be below the length. */
    private String index(String length) {
        List<Element> counters =
                ofLoops.stream().filter(it -> Types.isInt(it.asType())).toList();
        if (!counters.isEmpty() && !scene.oneIn(4)) {
            return scene.pick(counters).getSimpleName().toString();
        }
        boolean hasInt = variables.stream().anyMatch(it -> Types.isInt(it.asType()));
        return hasInt && scene.oneIn(3)
                ? variable(Types::isInt).getSimpleName().toString()
                : scene.either("0", "0", length + " - 1", length + " / 2");
    }

    /** An expression of this primitive type. */
    String number(String type) {
        if (scene.oneIn(6)) {
            return cast(type, "int", scene.either("1", "2", "3", "7"));
        }
        boolean exact = scene.oneIn(2)
                && variables.stream().anyMatch(it -> Types.text(it.asType()).equals(type));
        Value value = path(it -> Types.isNumber(it) && (!exact || Types.text(it).equals(type)), false);
        return cast(type, Types.text(value.type), value.text);
    }

    private static String cast(String wanted, String actual, String text) {
        return wanted.equals(actual) ? text : "(" + wanted + ") " + text;
    }

    /** A test that holds now and then. */
    String condition() {
        Value value = path(Types::isNumber, false);
        return switch (scene.random.nextInt(4)) {
            case 0 -> value.text + " == " + scene.either("0", "1", "2", "3");
            case 1 -> value.text + " > " + scene.either("2", "3", "5", "20");
            case 2 -> value.text + " % 3 == " + scene.either("0", "1", "2");
            default -> value.text + scene.either(" < ", " > ") + number(Types.text(value.type));
        };
    }

    /** A statement that changes the place, or something that it leads to. */
    String write(Value place) {
        if (Types.isNumber(place.type) && place.isAssignable) {
            String value = number(Types.text(place.type));
            return place.text + scene.either("++", " = " + value, " += " + value, " -= " + value, " *= 3") + ";";
        }
        if (place.type.getKind() == TypeKind.BOOLEAN && place.isAssignable) {
            return place.text + " = !" + place.text + ";";
        }
        if (place.type instanceof ArrayType array && Types.isNumber(array.getComponentType()) && scene.oneIn(3)) {
            String k = scene.fresh("k");
            String all = place.text;
            return scene.either(
                    "for (int %s = 0; %1$s < %s.length; %1$s++) {\n%2$s[%1$s] += %1$s + 1;\n}".formatted(k, all),
                    "java.util.Arrays.fill(" + all + ", " + number(Types.text(array.getComponentType())) + ");",
                    "System.arraycopy(%s, 0, %1$s, %1$s.length / 2, %1$s.length / 2);".formatted(all));
        }
        if (place.isAssignable && scene.oneIn(4)) {
            return place.text + " = " + path(type -> Types.same(type, place.type), false).text + ";";
        }
        Value part = part(place);
        Scene.require(part != null);
        if (Types.element(place.type) != null && !(place.type instanceof ArrayType) && !scene.oneIn(3)) {
            return place.text + scene.either(".add(", ".set(0, ") + part.text + ");";
        }
        Scene.require(place.text.length() < 80);
        return write(part);
    }

    /** A statement that lets the driver or the output show a value. */
    String observe(Node at, String text, String type) {
        boolean isNumber = !Types.boxed(type).equals(type) && !type.equals("boolean");
        Node function = at.above(Syntax::isFunction);
        List<Node> returns = Scene.from(at).stream()
                .filter(it -> it.is(ReturnTree.class) && it != at)
                .toList();
        if (isNumber
                && !returns.isEmpty()
                && function.tree instanceof MethodTree method
                && !scene.oneIn(3)
                && method.getReturnType() instanceof PrimitiveTypeTree result
                && Types.isNumber(function.child(result).type())) {
            Node value = returns.get(0).children.get(0);
            scene.insert(value.start, "(" + result + ") (" + text + " * 31 + (");
            scene.insert(value.end, "))");
            return "";
        }
        if (isNumber && scene.oneIn(3)) {
            return "System.out.println(" + text + ");";
        }
        String field = scene.fresh("seen");
        scene.addMember(at, "static " + (isNumber ? type : "Object") + " " + field + ";");
        return field + " = " + text + ";";
    }
}
