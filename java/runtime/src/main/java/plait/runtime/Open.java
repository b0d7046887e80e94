package plait.runtime;

import java.util.concurrent.ConcurrentHashMap;

/**
 * Guards over calls whose target is known only at run time.
 *
 * <p>A question names the calls of some rewritten code, what that code reads and writes itself, and
 * what the calls must not do. It is answered from the summaries that the receivers' classes carry.
 * Whatever has no summary may do anything, and makes the answer false. No method here throws, or
 * starts a class initialiser. The manual's page on open effects gives the format of the texts.
 */
public final class Open {
    /** Holds only text, so that it keeps no class loader alive. */
    private static final ConcurrentHashMap<String, OpenEntry[]> QUESTIONS = new ConcurrentHashMap<>();

    private Open() {}

    /** Whether the calls keep to the question's limits. Its paths start at the operands, numbered from 0. */
    public static boolean allows(String question, Object a) {
        return allows(question, a, null, null, null, null, null);
    }

    /** With two operands. */
    public static boolean allows(String question, Object a, Object b) {
        return allows(question, a, b, null, null, null, null);
    }

    /** With three operands. */
    public static boolean allows(String question, Object a, Object b, Object c) {
        return allows(question, a, b, c, null, null, null);
    }

    /** With four operands. */
    public static boolean allows(String question, Object a, Object b, Object c, Object d) {
        return allows(question, a, b, c, d, null, null);
    }

    /** With five operands. */
    public static boolean allows(String question, Object a, Object b, Object c, Object d, Object e) {
        return allows(question, a, b, c, d, e, null);
    }

    /** With six operands. */
    public static boolean allows(String question, Object a, Object b, Object c, Object d, Object e, Object f) {
        try {
            OpenEntry[] sides = QUESTIONS.get(question);
            if (sides == null) {
                sides = OpenText.question(question);
                QUESTIONS.put(question, sides);
            }
            return sides.length > 0 && OpenGlance.answer(sides, a, b, c, d, e, f);
        } catch (VirtualMachineError | IndexOutOfBoundsException failed) {
            // The guard may need more stack or memory than the original, and read a list that another thread changes.
            return false;
        }
    }

    /** Returns a lambda or method reference itself, having noted the summary of its class. */
    public static <T> T lambda(String summary, T lambda) {
        OpenClass.tag(lambda.getClass(), summary);
        return lambda;
    }

    /** Returns false. Code without a {@link Run} calls it after a guard failed, so that short loops skip the guard. */
    public static boolean refused(int site, long count) {
        EarlierCalls.refused(site, count);
        return false;
    }
}
