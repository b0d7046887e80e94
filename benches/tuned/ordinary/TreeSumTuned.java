package ordinary;

import support.Parallel;

/** Subtrees in parallel, down to a fixed depth. */
public class TreeSumTuned extends TreeSum {
    private static double fork(Node node, int depth) {
        if (node == null || depth == 0) {
            return entropy(node);
        }
        double[] sides = new double[2];
        Parallel.both(() -> sides[0] = fork(node.left, depth - 1), () -> sides[1] = fork(node.right, depth - 1));
        return sides[0] + sides[1] - node.weight * Math.log(node.weight);
    }

    @Override
    public Object get() {
        return fork(root, 8);
    }
}
