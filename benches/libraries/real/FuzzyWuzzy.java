package real;

import java.util.List;
import java.util.function.Supplier;
import me.xdrop.fuzzywuzzy.FuzzySearch;
import support.Samples;

/** Approximate matching of strings in JavaWuzzy. */
public final class FuzzyWuzzy {
    private FuzzyWuzzy() {}

    /** Ranks titles by their likeness to a mistyped one. */
    public static class ExtractTop implements Supplier<Object> {
        private final List<String> titles = Samples.texts(2000, 4, 1);
        private final String query = titles.get(700).replace('a', 'e');

        @Override
        public Object get() {
            return FuzzySearch.extractTop(query, titles, titles.size()).stream()
                    .map(match -> List.of(match.getIndex(), match.getScore()))
                    .toList();
        }
    }
}
