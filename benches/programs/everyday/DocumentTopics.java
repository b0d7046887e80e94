package everyday;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import support.Samples;

/** Walks the entries of a map and merges into another. The helper splits a text and counts in a map of its own. */
public class DocumentTopics implements Supplier<Object> {
    final Map<String, String> documents = new TreeMap<>();

    public DocumentTopics() {
        for (String text : Samples.texts(300, 400, 1)) {
            documents.put("page" + documents.size(), text);
        }
    }

    static String commonestWord(String text) {
        Map<String, Integer> counts = new HashMap<>();
        for (String word : text.toLowerCase(Locale.ROOT).split("\\W+")) {
            if (word.length() > 4) {
                counts.merge(word, 1, Integer::sum);
            }
        }
        String commonest = "";
        int most = 0;
        for (Map.Entry<String, Integer> entry : counts.entrySet()) {
            if (entry.getValue() > most) {
                commonest = entry.getKey();
                most = entry.getValue();
            }
        }
        return commonest;
    }

    @Override
    public Object get() {
        Map<String, String> pagesByTopic = new HashMap<>();
        for (Map.Entry<String, String> document : documents.entrySet()) {
            String topic = commonestWord(document.getValue());
            pagesByTopic.merge(topic, document.getKey(), (pages, page) -> pages + ", " + page);
        }
        return pagesByTopic;
    }
}
