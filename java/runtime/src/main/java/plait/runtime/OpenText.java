package plait.runtime;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Reads summaries and questions. A text with any fault, or of another version, has no entries. */
final class OpenText {
    static final String SUMMARY = "plait-effects 1";
    private static final String QUESTION = "plait-question 1";

    private static final OpenEntry[] NONE = {};
    private static final OpenEntry.Path[] NO_ARGS = {};
    private static final int MAX_OPERAND = 255;

    private OpenText() {}

    static OpenEntry[] summary(String text) {
        return entries(text, SUMMARY);
    }

    static OpenEntry[] question(String text) {
        return entries(text, QUESTION);
    }

    static String[] split(String text, String separator) {
        List<String> pieces = new ArrayList<>();
        int from = 0;
        for (int at = text.indexOf(separator); at >= 0; at = text.indexOf(separator, from)) {
            pieces.add(text.substring(from, at));
            from = at + separator.length();
        }
        pieces.add(text.substring(from));
        return pieces.toArray(new String[0]);
    }

    private static OpenEntry[] entries(String text, String header) {
        String[] pieces = split(text, "; ");
        if (!pieces[0].equals(header)) {
            return NONE;
        }
        try {
            OpenEntry[] entries = new OpenEntry[pieces.length - 1];
            for (int i = 0; i < entries.length; i++) {
                entries[i] = entry(pieces[i + 1], header.equals(QUESTION));
            }
            return entries;
        } catch (IllegalArgumentException malformed) {
            return NONE;
        }
    }

    private static OpenEntry entry(String text, boolean isSide) {
        String[] halves = split(text, ": ");
        require(halves.length == 2);
        String[] head = words(halves[0]);
        require(isSide ? head[0].equals("code") : isMethod(head) || isLambda(head));
        int flags = 0;
        for (int i = 1; isSide && i < head.length; i++) {
            flags |= limit(head[i]);
        }
        List<OpenEntry.Clause> clauses = new ArrayList<>();
        for (String clause : split(halves[1], ", ")) {
            String[] words = words(clause);
            if (words.length > 1) {
                OpenEntry.Clause parsed = clause(words);
                clauses.add(parsed);
                flags |= !isSide && parsed.isUnsteadyCall() ? OpenEntry.UNSTEADY : 0;
            } else {
                int flag = flag(words[0]);
                require(!isSide || flag == 0);
                flags |= flag;
            }
        }
        return new OpenEntry(head, flags, clauses.toArray(new OpenEntry.Clause[0]));
    }

    private static boolean isMethod(String[] head) {
        return head.length == 2 && head[0].equals("method");
    }

    private static boolean isLambda(String[] head) {
        return head.length == 5
                && head[0].equals("lambda")
                && (head[2].equals("*") || number(head[2]) >= 0)
                && (head[3].equals("*") || number(head[3]) >= 0);
    }

    private static int limit(String word) {
        switch (word) {
            case "pure":
                return OpenEntry.WRITES;
            case "safe":
                return OpenEntry.THROWS;
            case "steady":
                return OpenEntry.UNSTEADY;
            case "finite":
                return OpenEntry.ENDLESS;
            default:
                require(word.equals("safe-or-finite"));
                return OpenEntry.THROWS_AND_ENDLESS;
        }
    }

    private static int flag(String word) {
        switch (word) {
            case "throws":
                return OpenEntry.THROWS;
            case "endless":
                return OpenEntry.ENDLESS;
            case "unknown":
                return OpenEntry.UNKNOWN;
            default:
                require(word.equals("none"));
                return 0;
        }
    }

    private static OpenEntry.Clause clause(String[] words) {
        OpenEntry.Path path = path(words[1]);
        switch (words[0]) {
            case "reads":
                return access(OpenEntry.Verb.READS, path, words);
            case "writes":
                return access(OpenEntry.Verb.WRITES, path, words);
            case "links":
                return access(OpenEntry.Verb.LINKS, path, words);
            case "needs":
                require(words.length == 2);
                return new OpenEntry.Clause(OpenEntry.Verb.NEEDS, path, null, null, NO_ARGS);
            case "calls":
                require(words.length >= 3);
                return new OpenEntry.Clause(OpenEntry.Verb.CALLS, path, words[2], null, paths(words, 3));
            default:
                require(words[0].equals("runs") && words.length >= 4);
                return new OpenEntry.Clause(OpenEntry.Verb.RUNS, path, words[3], words[2], paths(words, 4));
        }
    }

    private static OpenEntry.Clause access(OpenEntry.Verb verb, OpenEntry.Path path, String[] words) {
        require(words.length == 3);
        return new OpenEntry.Clause(verb, path, words[2], null, NO_ARGS);
    }

    private static OpenEntry.Path[] paths(String[] words, int from) {
        OpenEntry.Path[] paths = new OpenEntry.Path[words.length - from];
        for (int i = 0; i < paths.length; i++) {
            paths[i] = path(words[from + i]);
        }
        return paths;
    }

    private static OpenEntry.Path path(String word) {
        String[] pieces = interned(split(word, "/"));
        String[] steps = Arrays.copyOfRange(pieces, 1, pieces.length);
        switch (pieces[0]) {
            case "any":
            case "-":
                return new OpenEntry.Path(-1, OpenEntry.Vague.ANY, steps);
            case "some":
                return new OpenEntry.Path(-1, OpenEntry.Vague.SOME, steps);
            case "new":
                return new OpenEntry.Path(-1, OpenEntry.Vague.NEW, steps);
            case "static":
                return new OpenEntry.Path(-1, OpenEntry.Vague.STATIC, steps);
            default:
                return new OpenEntry.Path(number(pieces[0]), null, steps);
        }
    }

    /** Only as it would be printed, so that equal numbers are equal words. */
    private static int number(String word) {
        int number = Integer.parseInt(word);
        require(number >= 0 && number <= MAX_OPERAND && Integer.toString(number).equals(word));
        return number;
    }

    private static String[] words(String text) {
        return interned(split(text, " "));
    }

    private static String[] interned(String[] words) {
        for (int i = 0; i < words.length; i++) {
            require(!words[i].isEmpty());
            words[i] = words[i].intern();
        }
        return words;
    }

    private static void require(boolean holds) {
        if (!holds) {
            throw new IllegalArgumentException();
        }
    }
}
