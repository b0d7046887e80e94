package plait.runtime;

/**
 * Answers the common questions without working memory: short chains of receivers that touch no part
 * which the rewritten code writes, and receivers that plainly break a limit. The rest is left to
 * {@link OpenCheck}.
 */
final class OpenGlance {
    /** Beside the flags of an entry: objects have to be compared. */
    private static final int UNDECIDED = 1 << 30;

    private static final int MAX_DEPTH = 3;

    private OpenGlance() {}

    static boolean answer(OpenEntry[] sides, Object a, Object b, Object c, Object d, Object e, Object f) {
        boolean isDecided = true;
        for (OpenEntry side : sides) {
            int found = 0;
            for (OpenEntry.Clause clause : side.clauses) {
                int n = clause.path.operand;
                if (clause.verb == OpenEntry.Verb.CALLS && n >= 0 && n < 4) {
                    found |= call(sides, clause, follow(n == 0 ? a : n == 1 ? b : n == 2 ? c : d, clause), 0);
                } else if (!clause.isAccess()) {
                    found |= UNDECIDED;
                }
            }
            if (!side.admits(found)) {
                return false;
            }
            isDecided &= (found & (UNDECIDED | OpenEntry.WRITES)) == 0;
        }
        return isDecided || OpenCheck.answer(sides, a, b, c, d, e, f);
    }

    /** What a call may do, as flags. */
    private static int call(OpenEntry[] sides, OpenEntry.Clause call, Object receiver, int depth) {
        if (receiver == null || receiver == OpenEntry.Vague.ANY || depth > MAX_DEPTH) {
            return receiver == null ? 0 : UNDECIDED;
        }
        OpenEntry[] targets = OpenClass.of(receiver.getClass()).entries(call.name);
        if (targets == null) {
            return OpenEntry.UNKNOWN;
        }
        int found = 0;
        for (OpenEntry target : targets) {
            found |= target.flags;
            for (OpenEntry.Clause clause : target.clauses) {
                found |= effect(sides, clause, receiver, depth);
            }
        }
        return found;
    }

    private static int effect(OpenEntry[] sides, OpenEntry.Clause clause, Object receiver, int depth) {
        if (clause.verb == OpenEntry.Verb.READS) {
            return isWritten(sides, clause.name) ? UNDECIDED : 0;
        }
        if (clause.path.operand != 0 || clause.verb == OpenEntry.Verb.RUNS) {
            return UNDECIDED;
        }
        Object object = follow(receiver, clause);
        if (clause.verb == OpenEntry.Verb.CALLS) {
            return call(sides, clause, object, depth + 1);
        }
        if (object == null || object == OpenEntry.Vague.ANY) {
            return UNDECIDED;
        }
        return clause.verb == OpenEntry.Verb.NEEDS ? 0 : OpenEntry.WRITES;
    }

    private static Object follow(Object start, OpenEntry.Clause clause) {
        Object current = start;
        for (String step : clause.path.steps) {
            current = current == null ? null : OpenClass.follow(current, step);
        }
        return current;
    }

    private static boolean isWritten(OpenEntry[] sides, String part) {
        for (OpenEntry side : sides) {
            for (OpenEntry.Clause clause : side.clauses) {
                if (clause.isWrite() && OpenEntry.partsMeet(clause.name, part)) {
                    return true;
                }
            }
        }
        return false;
    }
}
