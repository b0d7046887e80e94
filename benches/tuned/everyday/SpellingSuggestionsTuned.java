package everyday;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import support.Parallel;

/** Words in parallel, put into the map in order. */
public class SpellingSuggestionsTuned extends SpellingSuggestions {
    @Override
    public Object get() {
        List<String> words = new ArrayList<>(unknown);
        List<String> nearest = Parallel.map(words, this::nearest);
        Map<String, String> suggestions = new LinkedHashMap<>();
        for (int i = 0; i < words.size(); i++) {
            suggestions.put(words.get(i), nearest.get(i));
        }
        return suggestions.toString();
    }
}
