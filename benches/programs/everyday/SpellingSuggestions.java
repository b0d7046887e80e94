package everyday;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import support.Samples;

/** Puts the nearest word of a dictionary into a map, for each word of a set. */
public class SpellingSuggestions implements Supplier<Object> {
    final List<String> dictionary = Samples.words(800, 1);
    final Set<String> unknown = new HashSet<>(Samples.words(120, 2));

    static int editDistance(String a, String b) {
        int[] previous = new int[b.length() + 1];
        int[] current = new int[b.length() + 1];
        for (int j = 0; j <= b.length(); j++) {
            previous[j] = j;
        }
        for (int i = 1; i <= a.length(); i++) {
            current[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int change = previous[j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                current[j] = Math.min(change, Math.min(previous[j], current[j - 1]) + 1);
            }
            int[] spare = previous;
            previous = current;
            current = spare;
        }
        return previous[b.length()];
    }

    String nearest(String word) {
        String best = null;
        int bestDistance = Integer.MAX_VALUE;
        for (String candidate : dictionary) {
            int distance = editDistance(word, candidate);
            if (distance < bestDistance) {
                best = candidate;
                bestDistance = distance;
            }
        }
        return best;
    }

    @Override
    public Object get() {
        Map<String, String> suggestions = new LinkedHashMap<>();
        for (String word : unknown) {
            suggestions.put(word, nearest(word));
        }
        return suggestions.toString();
    }
}
