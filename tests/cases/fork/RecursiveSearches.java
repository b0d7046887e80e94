// Recursion over numbers and trees, in loops, operands and conditions.
// expect: fork queens
// expect: fork best
// expect: fork weight
// expect: fork sum
// expect: fork height
// expect: fork build
// expect: fork tribonacci
// expect: fork paths
// expect: fork size
// expect: fork failEarly
package recursivesearches;

import java.io.IOException;

public class RecursiveSearches {
    static class Node {
        Node left;
        Node right;
        int value;

        Node(Node left, Node right, int value) {
            this.left = left;
            this.right = right;
            this.value = value;
        }

        long sum() {
            long total = value;
            if (left != null) total += left.sum();
            if (right != null) total += right.sum();
            return total;
        }
    }

    static final class Box<T> {
        Box<T> left;
        Box<T> right;
        boolean isLeaf;

        int size() {
            return isLeaf ? 1 : left.size() + right.size();
        }
    }

    static final class Folder {
        Folder[] children = {};
        double own;
    }

    static long queens(int all, int columns, int rising, int falling) {
        if (columns == all) return 1;
        long count = 0;
        int free = all & ~(columns | rising | falling);
        while (free != 0) {
            int bit = free & -free;
            count += queens(all, columns | bit, (rising | bit) << 1, (falling | bit) >>> 1);
            free -= bit;
        }
        return count;
    }

    static int best(int position, int depth) {
        if (depth == 0) return position * 7919 % 201 - 100;
        int best = Integer.MIN_VALUE;
        for (int move = 1; move <= 4; move++) {
            int score = -best(position * 5 + move, depth - 1);
            if (score > best) best = score;
        }
        return best;
    }

    static double weight(Folder folder) {
        double total = folder.own;
        for (Folder child : folder.children) total += 0.9 * weight(child);
        return total;
    }

    static int height(Node node) {
        return node == null ? 0 : 1 + Math.max(height(node.left), height(node.right));
    }

    static Node build(int depth, int value) {
        if (depth == 0) return null;
        return new Node(build(depth - 1, 2 * value), build(depth - 1, 2 * value + 1), value);
    }

    static long tribonacci(int n) {
        if (n < 3) return n / 2;
        return tribonacci(n - 1) + tribonacci(n - 2) + tribonacci(n - 3);
    }

    long paths(int n) {
        return n < 2 ? 1 : paths(n - 1) + this.paths(n - 2);
    }

    static long failEarly(int n, int limit) throws IOException {
        if (n == limit) throw new IOException("at " + n);
        if (n < 2) return n;
        return failEarly(n - 1, limit) + failEarly(n - 2, -1);
    }

    static Folder folder(int width, int depth) {
        Folder folder = new Folder();
        folder.own = 1.0 / (width + depth);
        folder.children = new Folder[depth == 0 ? 0 : width];
        for (int i = 0; i < folder.children.length; i++) folder.children[i] = folder(1 + i % 3, depth - 1);
        return folder;
    }

    public static void main(String[] args) {
        System.out.println(queens(127, 0, 0, 0) + " " + best(1, 5) + " " + tribonacci(15));
        Folder wide = folder(1500, 3);
        System.out.println(weight(wide));
        wide.children[1200].children[0] = null;
        try {
            weight(wide);
        } catch (NullPointerException e) {
            System.out.println("no folder");
        }
        Node root = build(8, 1);
        System.out.println(root.sum() + " " + height(root));
        root.right.left = new Node(null, null, 1) {
            @Override
            long sum() {
                System.out.println("overridden");
                return super.sum() - 5;
            }
        };
        System.out.println(root.sum());
        System.out.println(new RecursiveSearches().paths(12));
        System.out.println(new RecursiveSearches() {
            @Override
            long paths(int n) {
                return super.paths(n) + 1;
            }
        }.paths(12));
        Box<String> box = new Box<>();
        box.left = new Box<>();
        box.left.isLeaf = true;
        try {
            box.size();
        } catch (NullPointerException e) {
            System.out.println(String.valueOf(e.getMessage()).replaceAll(" because.*", ""));
        }
        try {
            failEarly(150, 140);
        } catch (IOException e) {
            System.out.println(e);
        }
    }
}
