import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A Rust value as {@code Debug} prints it: a name, with items in brackets or with fields in braces. */
record Node(String name, List<Node> items, Map<String, Node> fields) {
    static Node parse(String text) {
        return new Reader(text).node();
    }

    Node get(String field) {
        return fields.get(field);
    }

    Node at(int index) {
        return items.get(index);
    }

    List<Node> list(String field) {
        return get(field).items;
    }

    boolean is(String wanted) {
        return name.equals(wanted);
    }

    /** The position of a subject among the operands. The receiver's is -1. */
    int position() {
        return is("Receiver") ? -1 : Integer.parseInt(at(0).name);
    }

    private static final class Reader {
        private final String text;
        private int next;

        Reader(String text) {
            this.text = text.replace(" ", "");
        }

        Node node() {
            int start = next;
            if (text.charAt(next) == '"') {
                next = text.indexOf('"', start + 1) + 1;
                return new Node(text.substring(start + 1, next - 1), List.of(), Map.of());
            }
            while (next < text.length() && "()[]{},:".indexOf(text.charAt(next)) < 0) {
                next++;
            }
            Node node = new Node(text.substring(start, next), new ArrayList<>(), new HashMap<>());
            if (next < text.length() && "([{".indexOf(text.charAt(next)) >= 0) {
                next++;
                while (")]}".indexOf(text.charAt(next)) < 0) {
                    Node item = node();
                    if (skips(':')) {
                        node.fields.put(item.name, node());
                    } else {
                        node.items.add(item);
                    }
                    skips(',');
                }
                next++;
            }
            return node;
        }

        private boolean skips(char wanted) {
            boolean isThere = text.charAt(next) == wanted;
            next += isThere ? 1 : 0;
            return isThere;
        }
    }
}
