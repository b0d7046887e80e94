// Helpers that may throw and need not end run ahead, while the tail fills a map, a set or an image in order.
// expect: fork words
// expect: fork distances
// expect: fork reaches
// expect: fork memos
// expect: fork paint
package stagedhelpers;

import java.awt.image.BufferedImage;
import java.util.*;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

public class StagedHelpers {
    private static final Pattern WORD = Pattern.compile("[a-zA-Z]+");
    private static final Set<String> DULL = Set.of("the", "of");

    static class Node {
        final Node[] next = new Node[2];
    }

    static String commonest(String text) {
        List<String> all = new ArrayList<>();
        for (Matcher each = WORD.matcher(text); each.find(); ) {
            all.add(each.group().toLowerCase());
        }
        all.removeIf(DULL::contains);
        return all.stream().collect(Collectors.groupingBy(word -> word, TreeMap::new, Collectors.counting()))
                .entrySet().stream().max(Map.Entry.comparingByValue()).orElseThrow().getKey();
    }

    static void words(List<String> texts, Map<String, Integer> tally) {
        for (String text : texts) {
            String word = commonest(text);
            tally.merge(word, 1, Integer::sum);
        }
    }

    static int farthest(Map<Integer, List<Integer>> graph, int start) {
        Map<Integer, Integer> distance = new HashMap<>(Map.of(start, 0));
        Queue<Integer> pending = new ArrayDeque<>(List.of(start));
        while (!pending.isEmpty()) {
            int at = pending.poll();
            for (int next : graph.get(at)) {
                if (distance.putIfAbsent(next, distance.get(at) + 1) == null) {
                    pending.add(next);
                }
            }
        }
        return Collections.max(distance.values());
    }

    static List<Integer> distances(Map<Integer, List<Integer>> graph, int count) {
        List<Integer> all = new ArrayList<>();
        for (int start = 0; start < count; start++) {
            all.add(farthest(graph, start));
        }
        return all;
    }

    static int reach(Node start) {
        Set<Node> seen = new HashSet<>();
        Deque<Node> pending = new ArrayDeque<>();
        pending.push(start);
        while (!pending.isEmpty()) {
            Node node = pending.pop();
            if (node != null && seen.add(node)) {
                pending.push(node.next[0]);
                pending.push(node.next[1]);
            }
        }
        return seen.size();
    }

    static Set<Integer> reaches(Node[] nodes) {
        Set<Integer> sizes = new TreeSet<>();
        for (Node node : nodes) {
            sizes.add(reach(node));
        }
        return sizes;
    }

    static long ways(int steps, Map<Integer, Long> known) {
        Long count = steps < 2 ? Long.valueOf(1) : known.get(steps);
        if (count == null) {
            count = ways(steps - 1, known) + ways(steps - 2, known);
            known.put(steps, count);
        }
        return count;
    }

    static void memos(Deque<Long> counts) {
        for (int steps = 0; steps < 60; steps++) {
            counts.push(ways(steps, new HashMap<>()));
        }
    }

    static int shade(int[] palette, int x) {
        int colour = x;
        while (colour % 11 != 0) {
            colour += palette[colour % palette.length];
        }
        return colour;
    }

    static BufferedImage paint(int[] palette, int width) {
        BufferedImage image = new BufferedImage(width, 1, BufferedImage.TYPE_INT_RGB);
        for (int x = 0; x < width; x++) {
            image.setRGB(x, 0, shade(palette, x));
        }
        return image;
    }

    public static void main(String[] args) {
        List<String> texts = new ArrayList<>();
        for (int i = 0; i < 80; i++) {
            texts.add(i == 70 ? "The OF" : "The " + ("W" + (char) ('a' + i % 7) + " of ").repeat(1 + i % 3) + "end end");
        }
        Map<String, Integer> tally = new LinkedHashMap<>();
        try {
            words(texts, tally);
        } catch (NoSuchElementException e) {
            System.out.println(e.getMessage());
        }
        Map<Integer, List<Integer>> graph = new HashMap<>();
        Node[] nodes = new Node[70];
        Arrays.setAll(nodes, i -> new Node());
        for (int i = 0; i < nodes.length; i++) {
            graph.put(i, List.of(i * 2 % 70, i * 5 % 70));
            nodes[i].next[0] = nodes[i * 2 % 70];
            nodes[i].next[1] = nodes[i * 5 % 70];
        }
        Deque<Long> counts = new ArrayDeque<>();
        memos(counts);
        System.out.println(tally + " " + distances(graph, 70) + reaches(nodes) + counts);
        System.out.println(Arrays.toString(paint(new int[] {1, 1, 1}, 64).getRGB(0, 0, 64, 1, null, 0, 64)));
    }
}
