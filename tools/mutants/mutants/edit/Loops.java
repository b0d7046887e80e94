package mutants.edit;

import com.sun.source.tree.ArrayAccessTree;
import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.BlockTree;
import com.sun.source.tree.DoWhileLoopTree;
import com.sun.source.tree.EnhancedForLoopTree;
import com.sun.source.tree.ExpressionStatementTree;
import com.sun.source.tree.ForLoopTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.tree.WhileLoopTree;
import java.util.List;
import javax.lang.model.type.ArrayType;
import mutants.source.Node;
import mutants.source.Patch;
import mutants.source.Syntax;

/** Edits of the form and the range of loops. */
final class Loops {
    /** A {@code for} with one counter, and a comparison as its condition. */
    private record Counted(Node loop, Node counter, Node start, Node test, Node step, Node body) {
        static Counted any(Scene scene) {
            Node loop = scene.any(node -> node.tree instanceof ForLoopTree it
                    && it.getInitializer().size() == 1
                    && it.getUpdate().size() == 1
                    && it.getInitializer().get(0) instanceof VariableTree counter
                    && counter.getInitializer() != null
                    && it.getCondition() instanceof BinaryTree);
            ForLoopTree tree = loop.as(ForLoopTree.class);
            Node counter = loop.child(tree.getInitializer().get(0));
            Node start = counter.child(counter.as(VariableTree.class).getInitializer());
            Node step = loop.child(tree.getUpdate().get(0));
            return new Counted(loop, counter, start, loop.child(tree.getCondition()), step, Syntax.loopBody(loop));
        }

        String name() {
            return counter.as(VariableTree.class).getName().toString();
        }

        String declaration() {
            return Types.text(counter.element().asType()) + " " + name() + " = " + start.text() + ";";
        }

        Node bound() {
            return test.children.get(1);
        }
    }

    private Loops() {}

    /** Walks an array or list that the counter indexes. Other uses of the counter get one that the body steps. */
    static void toEnhanced(Scene scene) {
        Counted counted = Counted.any(scene);
        List<Node> uses = Scene.uses(counted.body, counted.counter.element());
        List<Node> reads = uses.stream()
                .map(use -> use.parent)
                .filter(it -> walked(it) != null
                        && !Syntax.isWritten(it)
                        && it.children.get(1).text().equals(counted.name()))
                .filter(it -> walked(it).all(Aliases::isVariable).stream()
                        .noneMatch(name -> Aliases.declares(counted.loop, name.element())))
                .toList();
        Node chosen = scene.pick(reads);
        // A local that only holds the element becomes the loop's variable.
        boolean isHeld = chosen.parent.is(VariableTree.class)
                && Syntax.isStatement(chosen.parent)
                && chosen.parent.parent == counted.body
                && Types.same(chosen.type(), chosen.parent.element().asType());
        String name = isHeld ? chosen.parent.element().toString() : scene.fresh("item");
        List<Patch> items = reads.stream()
                .filter(read -> read.text().equals(chosen.text()))
                .map(read -> isHeld && read == chosen ? Patch.replace(read.parent, "") : Patch.replace(read, name))
                .toList();
        boolean counts = items.size() < uses.size();
        String loop = "for (" + Types.text(chosen.type()) + " " + name + " : "
                + walked(chosen).text() + ") {" + Syntax.inside(counted.body, items)
                + (counts ? "\n" + counted.name() + "++;\n}" : "}");
        scene.replace(counted.loop, counts ? scoped(scene, counted, loop) : loop);
    }

    /** The array of `a[i]` or the list of `a.get(i)`, or null. */
    private static Node walked(Node read) {
        if (read.is(ArrayAccessTree.class)) {
            return read.children.get(0);
        }
        boolean isGet = read.tree instanceof MethodInvocationTree call
                && call.getArguments().size() == 1
                && call.getMethodSelect() instanceof MemberSelectTree select
                && select.getIdentifier().contentEquals("get");
        return isGet ? read.children.get(0).children.get(0) : null;
    }

    static void fromEnhanced(Scene scene) {
        Node loop = scene.any(node -> node.is(EnhancedForLoopTree.class));
        EnhancedForLoopTree tree = loop.as(EnhancedForLoopTree.class);
        Node all = loop.child(tree.getExpression());
        Scene.require(Types.element(all.type()) != null && loop.child(tree.getVariable()) != null);
        boolean isArray = all.type() instanceof ArrayType;
        scene.replace(
                loop,
                "for (int %s = 0; %1$s < %s%s; %1$s++) {\n%s = %2$s%s%1$s%s;\n%s}"
                        .formatted(
                                scene.fresh("at"),
                                all.text(),
                                isArray ? ".length" : ".size()",
                                loop.child(tree.getVariable()).text(),
                                isArray ? "[" : ".get(",
                                isArray ? "]" : ")",
                                Syntax.inside(Syntax.loopBody(loop), List.of())));
    }

    static void toWhile(Scene scene) {
        Counted counted = Counted.any(scene);
        String test = counted.test.text();
        String step = counted.step.text().replace(";", "") + ";\n";
        String body = Syntax.inside(counted.body, List.of()) + "\n";
        String loop =
                switch (scene.random.nextInt(7)) {
                    case 0 -> "do {" + body + step + "} while (" + test + ");";
                    case 1 -> "while (true) {\nif (!(" + test + ")) break;" + body + step + "}";
                    case 2 -> "while (" + test + ") {\n" + step + body + "}";
                    default -> "while (" + test + ") {" + body + step + "}";
                };
        scene.replace(counted.loop, scoped(scene, counted, loop));
    }

    static void fromWhile(Scene scene) {
        Node loop = scene.any(node -> node.tree instanceof WhileLoopTree it && it.getStatement() instanceof BlockTree);
        Node body = Syntax.loopBody(loop);
        Node last = body.children.isEmpty() ? body : body.children.get(body.children.size() - 1);
        Scene.require(last.is(ExpressionStatementTree.class));
        String test = loop.children.get(0).children.get(0).text();
        scene.patches.add(new Patch(
                loop.start,
                body.start,
                "for (; " + test + "; " + last.children.get(0).text() + ") "));
        scene.replace(last, "");
    }

    static void counterOutside(Scene scene) {
        Counted counted = Counted.any(scene);
        String start = scene.either("", counted.name() + " = " + counted.start.text());
        String loop = "for (" + start + "; " + counted.loop.file.substring(counted.test.start, counted.loop.end);
        if (scene.oneIn(2)) {
            String type = Types.text(counted.counter.element().asType());
            loop += "\n" + new Values(scene, counted.loop).observe(counted.loop.parent, counted.name(), type);
        }
        scene.replace(counted.loop, scoped(scene, counted, loop));
    }

    /** Declares the counter ahead of a loop, in a block of their own if its name is used again. */
    private static String scoped(Scene scene, Counted counted, String loop) {
        Scene.require(Syntax.isStatement(counted.loop));
        boolean clashes = Scene.from(counted.loop).stream()
                .skip(1)
                .flatMap(later -> later.all(VariableTree.class).stream())
                .anyMatch(later -> later.as(VariableTree.class).getName().contentEquals(counted.name()));
        String text = counted.declaration() + "\n" + loop;
        return clashes || !Syntax.isListed(counted.loop) || scene.oneIn(5) ? "{\n" + text + "\n}" : text;
    }

    static void changeRange(Scene scene) {
        Counted counted = Counted.any(scene);
        String i = counted.name();
        String bound = counted.bound().text();
        Values values = new Values(scene, counted.loop);
        switch (scene.random.nextInt(7)) {
            case 0 -> scene.replace(counted.start, scene.either(counted.start.text() + " + 1", values.number("int")));
            case 1 -> scene.replace(
                    counted.bound(), scene.either(bound + " - 1", "(" + bound + ") / 2", bound + " + 1"));
            case 2 -> scene.replace(counted.bound(), values.number("int"));
            case 3 -> scene.replace(
                    counted.step,
                    i + scene.either(" += 2", " += 3", " = " + i + " + 1", " += " + values.number("int")));
            case 4 -> scene.replace(
                    counted.test,
                    scene.either(
                            i + " != " + bound,
                            i + " <= " + bound + " - 1",
                            bound + " > " + i,
                            i + " + 1 < " + bound,
                            counted.test.text() + " && !(" + values.condition() + ")"));
            case 5 -> {
                Values.Value other = values.path(Types::isNumber, true);
                scene.insert(counted.step.end, ", " + other.text() + scene.either("++", "--", " += 2", " += " + i));
            }
            default -> {
                Scene.require(counted.test.tree.getKind() == Tree.Kind.LESS_THAN);
                scene.replace(counted.start, bound + " - 1");
                scene.replace(counted.test, i + " >= " + counted.start.text());
                scene.replace(counted.step, i + "--");
            }
        }
    }

    /** Makes two loops of one, each with a part of the body. */
    static void split(Scene scene) {
        Node second = scene.any(node -> Syntax.isStatement(node)
                && node.parent.is(BlockTree.class)
                && node.parent.children.get(0) != node
                && Syntax.isLoop(node.parent.parent));
        Node loop = second.parent.parent;
        Scene.require(Syntax.isListed(loop) && !loop.is(DoWhileLoopTree.class));
        StringBuilder header = new StringBuilder(loop.file.substring(loop.start, second.parent.start + 1));
        for (Node earlier : second.parent.children) {
            if (earlier.end <= second.start && earlier.is(VariableTree.class) && Syntax.isStatement(earlier)) {
                header.append('\n').append(earlier.text());
            }
        }
        scene.insert(second.start, "}\n" + header + "\n");
    }

    /** Adds a loop that reads or writes, over the range of a loop beside it or over some array. */
    static void add(Scene scene) {
        Node beside;
        String loop;
        if (scene.oneIn(2)) {
            Counted counted = Counted.any(scene);
            beside = counted.loop;
            Values values = new Values(scene, counted.body);
            loop = beside.file.substring(beside.start, counted.body.start) + "{\n"
                    + values.write(values.path(Types::isNumber, true)) + "\n}";
        } else {
            beside = scene.statement();
            Values values = new Values(scene, beside);
            Values.Value all = values.path(type -> Types.isNumber(Types.element(type)), false);
            String item = scene.fresh("item");
            loop = "for (%s %s : %s) {\n%s %s %2$s;\n}"
                    .formatted(
                            Types.text(Types.element(all.type())),
                            item,
                            all.text(),
                            values.path(Types::isNumber, true).text(),
                            scene.either("+=", "+=", "-=", "*="));
        }
        Scene.require(Syntax.isStatement(beside));
        boolean isBefore = scene.oneIn(2) || Statements.leaves(beside);
        scene.around(beside, isBefore ? loop : "", isBefore ? "" : loop);
    }
}
