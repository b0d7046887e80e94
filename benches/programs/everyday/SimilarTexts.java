package everyday;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import support.Samples;

/** A sequential stream with a costly `map`, whose helper builds sets. It ends by sorting and collecting. */
public class SimilarTexts implements Supplier<Object> {
    record Match(String text, double likeness) {}

    final List<String> texts = Samples.texts(1200, 40, 1);
    final Set<String> wanted = trigrams(texts.get(0));

    static Set<String> trigrams(String text) {
        Set<String> trigrams = new HashSet<>();
        for (int i = 0; i + 3 <= text.length(); i++) {
            trigrams.add(text.substring(i, i + 3));
        }
        return trigrams;
    }

    double likeness(String text) {
        Set<String> own = trigrams(text);
        long shared = own.stream().filter(wanted::contains).count();
        return (double) shared / (own.size() + wanted.size() - shared);
    }

    @Override
    public Object get() {
        return texts.stream()
                .map(text -> new Match(text, likeness(text)))
                .filter(match -> match.likeness() > 0.17)
                .sorted(Comparator.comparingDouble(Match::likeness).reversed())
                .map(Match::text)
                .collect(Collectors.toList());
    }
}
