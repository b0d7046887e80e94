package plait.runtime;

/** What one method may do, or one side of a question. It holds no class and no object of the program. */
final class OpenEntry {
    static final int WRITES = 1;
    static final int THROWS = 2;
    static final int ENDLESS = 4;

    /** As a limit: the calls may throw, or may not end, but not both. */
    static final int THROWS_AND_ENDLESS = 8;

    static final int UNKNOWN = 16;

    /** It calls an object that it finds in a field or an element, or hands such an object on. */
    static final int UNSTEADY = 32;

    /** The part that meets every other. Parts are interned. */
    private static final String EVERY_PART = "*";

    /** What a clause says. */
    enum Verb {
        READS,
        WRITES,
        /** A write that may change which object a path leads to. */
        LINKS,
        /** It throws if the path leads to null. */
        NEEDS,
        /** A virtual call. */
        CALLS,
        /** A call of the method as one named class has it. */
        RUNS
    }

    /** Stands for objects that no path names. */
    enum Vague {
        /** Any object, or null. */
        ANY,
        /** Any object. */
        SOME,
        /** An object that the caller has made, and that no other code can reach yet. */
        NEW,
        /** The holder of all static fields. */
        STATIC
    }

    /** An operand by its number, or else a vague object; then steps. */
    static final class Path {
        static final String ELEMENTS = "[]";

        final int operand;
        final Vague vague;

        /** Interned. */
        final String[] steps;

        Path(int operand, Vague vague, String[] steps) {
            this.operand = operand;
            this.vague = vague;
            this.steps = steps;
        }

        /** Whether it passes only through what lambdas have captured. */
        boolean isSteady() {
            for (String step : steps) {
                if (!step.startsWith("^")) {
                    return false;
                }
            }
            return true;
        }
    }

    /** One effect on the objects of a path. */
    static final class Clause {
        final Verb verb;
        final Path path;

        /** A part, or a method. */
        final String name;

        /** For {@code RUNS}. */
        final String className;

        final Path[] args;

        Clause(Verb verb, Path path, String name, String className, Path[] args) {
            this.verb = verb;
            this.path = path;
            this.name = name;
            this.className = className;
            this.args = args;
        }

        boolean isUnsteadyCall() {
            boolean isSteady = verb != Verb.CALLS || path.isSteady();
            for (Path arg : args) {
                isSteady &= arg.isSteady();
            }
            return !isSteady || verb == Verb.RUNS && !path.isSteady();
        }

        boolean isWrite() {
            return verb == Verb.WRITES || verb == Verb.LINKS;
        }

        boolean isAccess() {
            return verb == Verb.READS || isWrite();
        }
    }

    /** The words before the colon. */
    final String[] head;

    /** For a method, what it may do; for a side of a question, what its calls must not. */
    final int flags;

    final Clause[] clauses;
    final boolean calls;

    /** It calls nothing and writes nothing, so it need not be told from another run of itself. */
    final boolean onlyReads;

    OpenEntry(String[] head, int flags, Clause[] clauses) {
        this.head = head;
        this.flags = flags;
        this.clauses = clauses;
        boolean anyCall = false;
        boolean anyWrite = false;
        for (Clause clause : clauses) {
            anyCall |= clause.verb == Verb.CALLS || clause.verb == Verb.RUNS;
            anyWrite |= clause.isWrite();
        }
        this.calls = anyCall;
        this.onlyReads = !anyCall && !anyWrite;
    }

    static boolean partsMeet(String a, String b) {
        return a == b || a == EVERY_PART || b == EVERY_PART;
    }

    /** Whether calls that may do this much keep to the limits of this side of a question. */
    boolean admits(int found) {
        boolean doesBoth = (found & (THROWS | ENDLESS)) == (THROWS | ENDLESS);
        return ((found | (doesBoth ? THROWS_AND_ENDLESS : 0)) & (flags | UNKNOWN)) == 0;
    }
}
