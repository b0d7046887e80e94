package mutants.edit;

import com.sun.source.tree.BlockTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.StatementTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import javax.lang.model.element.Element;
import javax.lang.model.element.Modifier;
import mutants.source.Node;
import mutants.source.Patch;
import mutants.source.Syntax;

/** What an edit works on: the typed nodes that it is aimed at, chance, and the patches that it has made. */
final class Scene {
    /** Says that an edit found nothing to apply to. */
    static final class Unfit extends RuntimeException {
        private static final long serialVersionUID = 1;

        Unfit() {
            super(null, null, false, false);
        }
    }

    final Node root;
    final Random random;
    final List<Patch> patches = new ArrayList<>();

    /** The names that edits have brought into the program, oldest first. */
    final List<String> added;

    private final List<Node> aimed;

    Scene(Node root, List<Node> aimed, Random random, List<String> added) {
        this.root = root;
        this.aimed = aimed;
        this.random = random;
        this.added = new ArrayList<>(added);
    }

    static void require(boolean holds) {
        if (!holds) {
            throw new Unfit();
        }
    }

    boolean oneIn(int times) {
        return random.nextInt(times) == 0;
    }

    <T> T pick(List<T> choices) {
        require(!choices.isEmpty());
        return choices.get(random.nextInt(choices.size()));
    }

    String either(String... choices) {
        return pick(List.of(choices));
    }

    /** Half the time, a node in a statement that names something which an edit has added, so that edits compound. */
    Node any(Predicate<Node> wanted) {
        List<Node> fit = aimed.stream().filter(wanted).toList();
        List<Node> near = oneIn(2) ? fit.stream().filter(this::isNearAnEdit).toList() : List.of();
        return pick(near.isEmpty() ? fit : near);
    }

    /** Mostly one of the preferred nodes, if there are any. */
    Node any(Predicate<Node> wanted, Predicate<Node> preferred) {
        boolean prefers = !oneIn(3) && aimed.stream().anyMatch(wanted.and(preferred));
        return any(prefers ? wanted.and(preferred) : wanted);
    }

    private boolean isNearAnEdit(Node node) {
        Node statement = node.is(StatementTree.class) ? node : node.above(StatementTree.class);
        return statement != null && added.stream().anyMatch(statement.text()::contains);
    }

    Node statement() {
        return any(Syntax::isStatement);
    }

    /** A statement and up to two that follow it in a list. */
    List<Node> statements() {
        Node first = any(node -> Syntax.isStatement(node) && Syntax.isListed(node));
        List<Node> rest = from(first);
        return rest.subList(0, 1 + random.nextInt(Math.min(3, rest.size())));
    }

    /** A statement and all that follow it in its list. */
    static List<Node> from(Node statement) {
        List<Node> siblings = statement.parent.children;
        return Syntax.isListed(statement)
                ? siblings.subList(siblings.indexOf(statement), siblings.size())
                : List.of(statement);
    }

    /** The declaration of one local, as a statement. */
    Node local() {
        return any(node -> node.is(VariableTree.class) && Syntax.isStatement(node));
    }

    /** The names in some code that mean this variable. */
    static List<Node> uses(Node code, Element variable) {
        return code.all(node -> node.is(IdentifierTree.class) && node.element() == variable);
    }

    /** A name that the program does not have. Later edits are also aimed at methods and classes with such names. */
    String fresh(String stem) {
        int number = added.size() + 1;
        while (root.file.contains(stem + number)) {
            number++;
        }
        added.add(stem + number);
        return stem + number;
    }

    void replace(Node node, String text) {
        patches.add(Patch.replace(node, text));
    }

    void insert(int at, String text) {
        patches.add(Patch.insert(at, text));
    }

    /** Puts statements before and after one, with braces if it needs them. */
    void around(Node statement, String before, String after) {
        boolean isAlone = !Syntax.isListed(statement);
        insert(statement.start, (isAlone ? "{\n" : "") + (before.isEmpty() ? "" : before + "\n"));
        insert(statement.end, (after.isEmpty() ? "" : "\n" + after) + (isAlone ? "\n}" : ""));
    }

    /** Adds a member to the innermost class around a node. A field goes first, so that initialisers can name it. */
    void addMember(Node at, String member) {
        Node type = at.above(ClassTree.class);
        Node first = type.children.stream()
                .filter(it -> it.is(MethodTree.class) || it.is(VariableTree.class))
                .findFirst()
                .orElse(null);
        if (member.endsWith(";") && first != null && type.tree.getKind() == Tree.Kind.CLASS) {
            insert(first.start, member + "\n");
        } else {
            insert(type.end - 1, (type.tree.getKind() == Tree.Kind.ENUM ? ";\n" : "") + member + "\n");
        }
    }

    /** Whether code at this node has no `this`. */
    static boolean isStatic(Node at) {
        Node member = at.parent.is(ClassTree.class)
                ? at
                : at.above(node -> node.parent != null && node.parent.is(ClassTree.class));
        return member.tree instanceof BlockTree block
                ? block.isStatic()
                : member.element() == null || member.element().getModifiers().contains(Modifier.STATIC);
    }

    /** Modifiers for a new member that code at this node can use. */
    String modifiers(Node at) {
        return either("", "private ") + (isStatic(at) || oneIn(3) ? "static " : "");
    }
}
