package mutants.judge;

import java.io.Serializable;

/**
 * What testing a mutant showed.
 *
 * @param signature of a failure: the same for failures that are likely to have one cause
 * @param detail of a failure: what differs
 */
public record Outcome(Status status, boolean isRewritten, boolean tookFastPath, String signature, String detail)
        implements Serializable {
    public enum Status {
        INVALID("javac or the JVM refuses the original"),
        REFUSED("an edit broke an annotation, and Plait said so"),
        UNCHANGED("Plait left it as it was"),
        UNRUN("the output compiles; not compared, as the original is endless, unrepeatable or has threads"),
        SAME("the output behaves the same"),
        FAILED("failed");

        public final String meaning;

        Status(String meaning) {
            this.meaning = meaning;
        }
    }

    static Outcome of(Status status, boolean isRewritten) {
        return new Outcome(status, isRewritten, false, "", "");
    }

    static Outcome failure(String signature, String detail) {
        return new Outcome(Status.FAILED, true, false, signature, detail);
    }

    /** The signature without what follows its colon, which shrinking may change. */
    String kind() {
        return signature.split(":")[0];
    }
}
