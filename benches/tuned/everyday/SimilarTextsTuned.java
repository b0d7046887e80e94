package everyday;

import java.util.Comparator;
import java.util.stream.Collectors;

/** A parallel stream, whose sort is stable too. */
public class SimilarTextsTuned extends SimilarTexts {
    @Override
    public Object get() {
        return texts.parallelStream()
                .map(text -> new Match(text, likeness(text)))
                .filter(match -> match.likeness() > 0.17)
                .sorted(Comparator.comparingDouble(Match::likeness).reversed())
                .map(Match::text)
                .collect(Collectors.toList());
    }
}
