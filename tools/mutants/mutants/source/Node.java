package mutants.source;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreeScanner;
import com.sun.source.util.Trees;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import javax.lang.model.element.Element;
import javax.lang.model.type.TypeMirror;

/** A node of javac's tree with its place in the text. What javac adds by itself has no node. */
public final class Node {
    public final Tree tree;
    public final Node parent;
    public final List<Node> children = new ArrayList<>();
    public final int start;
    public final int end;

    /** The text of the whole file. */
    public final String file;

    private final Trees trees;
    private final TreePath path;

    private Node(Trees trees, TreePath path, Node parent, String file, long start, long end) {
        this.trees = trees;
        this.path = path;
        this.tree = path.getLeaf();
        this.parent = parent;
        this.file = file;
        this.start = (int) start;
        this.end = (int) end;
    }

    static Node root(Trees trees, CompilationUnitTree unit, String text) {
        Node root = new Node(trees, new TreePath(unit), null, text, 0, text.length());
        TreeScanner<Void, Node> builder = new TreeScanner<>() {
            @Override
            public Void scan(Tree tree, Node parent) {
                long end = tree == null ? -1 : trees.getSourcePositions().getEndPosition(unit, tree);
                long start = end < 0 ? -1 : trees.getSourcePositions().getStartPosition(unit, tree);
                if (0 <= start && start < end) {
                    Node node = new Node(trees, new TreePath(parent.path, tree), parent, text, start, end);
                    parent.children.add(node);
                    tree.accept(this, node);
                }
                return null;
            }
        };
        unit.accept(builder, root);
        return root;
    }

    public String text() {
        return file.substring(start, end);
    }

    public String text(List<Patch> patches) {
        return Patch.apply(file, start, end, patches);
    }

    /** Null where the tree has no type. */
    public TypeMirror type() {
        return trees.getTypeMirror(path);
    }

    /** What the tree declares or names, or null. */
    public Element element() {
        return trees.getElement(path);
    }

    public boolean is(Class<? extends Tree> kind) {
        return kind.isInstance(tree);
    }

    public <T extends Tree> T as(Class<T> kind) {
        return kind.cast(tree);
    }

    /** The node of a direct subtree, or null. */
    public Node child(Tree subtree) {
        return children.stream()
                .filter(child -> child.tree == subtree)
                .findFirst()
                .orElse(null);
    }

    /** This node and all below it, parents first. */
    public List<Node> all() {
        return all(node -> true);
    }

    public List<Node> all(Class<? extends Tree> kind) {
        return all(node -> node.is(kind));
    }

    public List<Node> all(Predicate<Node> wanted) {
        List<Node> found = new ArrayList<>();
        collect(wanted, found);
        return found;
    }

    /** The nearest such node above this one, or null. */
    public Node above(Predicate<Node> wanted) {
        Node node = parent;
        while (node != null && !wanted.test(node)) {
            node = node.parent;
        }
        return node;
    }

    public Node above(Class<? extends Tree> kind) {
        return above(node -> node.is(kind));
    }

    public boolean contains(Node other) {
        return start <= other.start && other.end <= end;
    }

    /** The name of a class or method, as in Plait's report: a constructor goes by its class. Otherwise null. */
    public String declaredName() {
        if (tree instanceof MethodTree method) {
            return method.getReturnType() == null
                    ? parent.declaredName()
                    : method.getName().toString();
        }
        return tree instanceof ClassTree type ? type.getSimpleName().toString() : null;
    }

    private void collect(Predicate<Node> wanted, List<Node> found) {
        if (wanted.test(this)) {
            found.add(this);
        }
        children.forEach(child -> child.collect(wanted, found));
    }
}
