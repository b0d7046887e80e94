package everyday;

import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import support.Parallel;

/** Documents in parallel, merged in order. */
public class DocumentTopicsTuned extends DocumentTopics {
    @Override
    public Object get() {
        Iterator<String> topics = Parallel.map(documents.values(), DocumentTopics::commonestWord).iterator();
        Map<String, String> pagesByTopic = new HashMap<>();
        for (String name : documents.keySet()) {
            pagesByTopic.merge(topics.next(), name, (pages, page) -> pages + ", " + page);
        }
        return pagesByTopic;
    }
}
