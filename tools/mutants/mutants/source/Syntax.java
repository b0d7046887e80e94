package mutants.source;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.BlockTree;
import com.sun.source.tree.CaseTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.DoWhileLoopTree;
import com.sun.source.tree.EnhancedForLoopTree;
import com.sun.source.tree.ForLoopTree;
import com.sun.source.tree.IfTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.StatementTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.tree.WhileLoopTree;
import java.util.List;

/** Questions about the shape of a tree, which need no types. */
public final class Syntax {
    private Syntax() {}

    public static boolean isLoop(Node node) {
        return loopBody(node) != null;
    }

    /** Null for what is no loop. */
    public static Node loopBody(Node node) {
        Tree body =
                switch (node.tree.getKind()) {
                    case FOR_LOOP -> node.as(ForLoopTree.class).getStatement();
                    case ENHANCED_FOR_LOOP -> node.as(EnhancedForLoopTree.class).getStatement();
                    case WHILE_LOOP -> node.as(WhileLoopTree.class).getStatement();
                    case DO_WHILE_LOOP -> node.as(DoWhileLoopTree.class).getStatement();
                    default -> null;
                };
        return body == null ? null : node.child(body);
    }

    /** Whether the node is one of a list of statements. */
    public static boolean isListed(Node node) {
        return node.is(StatementTree.class)
                && (node.parent.is(BlockTree.class)
                        || node.parent.tree instanceof CaseTree arm && arm.getStatements() != null);
    }

    /** Whether the node is a whole statement, other than a block, that others can be put beside. */
    public static boolean isStatement(Node node) {
        if (!node.is(StatementTree.class) || node.is(BlockTree.class) || node.is(ClassTree.class)) {
            return false;
        }
        boolean isPlaced = isListed(node) || node.parent.is(IfTree.class) || loopBody(node.parent) == node;
        return isPlaced && !isConstructorCall(node) && declarators(node).size() < 2;
    }

    public static boolean isConstructorCall(Node statement) {
        return statement.file.startsWith("this(", statement.start)
                || statement.file.startsWith("super(", statement.start);
    }

    /** The variables of the declaration that holds this one: `int a, b;` has two. */
    public static List<Node> declarators(Node node) {
        return !node.is(VariableTree.class)
                ? List.of()
                : node.parent.children.stream()
                        .filter(it -> it.is(VariableTree.class) && it.start == node.start)
                        .toList();
    }

    /** Whether a `return` below the node stops at it. */
    public static boolean isFunction(Node node) {
        return node.is(MethodTree.class) || node.is(LambdaExpressionTree.class) || node.is(ClassTree.class);
    }

    /** Whether the expression is assigned or stepped. */
    public static boolean isWritten(Node node) {
        Tree parent = node.parent.tree;
        return switch (parent.getKind()) {
            case PREFIX_INCREMENT, PREFIX_DECREMENT, POSTFIX_INCREMENT, POSTFIX_DECREMENT -> true;
            default -> parent instanceof AssignmentTree plain && plain.getVariable() == node.tree
                    || parent instanceof CompoundAssignmentTree compound && compound.getVariable() == node.tree;
        };
    }

    /** A statement's text, without the braces of a block. */
    public static String inside(Node statement, List<Patch> patches) {
        int brace = statement.is(BlockTree.class) ? 1 : 0;
        return Patch.apply(statement.file, statement.start + brace, statement.end - brace, patches);
    }
}
