package ordinary;

import java.util.Random;
import java.util.function.Supplier;

/** A recursive sum over an uneven binary tree. */
public class TreeSum implements Supplier<Object> {
    static final class Node {
        double weight;
        Node left;
        Node right;
    }

    final Node root = grow(400_000, new Random(21));

    private static Node grow(int size, Random random) {
        if (size == 0) {
            return null;
        }
        Node node = new Node();
        int leftSize = random.nextInt(size);
        node.weight = random.nextDouble();
        node.left = grow(leftSize, random);
        node.right = grow(size - 1 - leftSize, random);
        return node;
    }

    static double entropy(Node node) {
        if (node == null) {
            return 0;
        }
        return entropy(node.left) + entropy(node.right) - node.weight * Math.log(node.weight);
    }

    @Override
    public Object get() {
        return entropy(root);
    }
}
