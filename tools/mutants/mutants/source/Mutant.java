package mutants.source;

import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * A program, and how it is to be tested.
 *
 * @param id unique in a batch; {@code SEED.ROUND} for a generated mutant
 * @param options all options for {@code transform}
 * @param driven the names of the methods that the driver calls after {@code main}
 * @param seed what the driver's arguments derive from
 * @param edits the names of the edits that led here
 */
public record Mutant(
        String id, Program program, List<String> options, List<String> driven, long seed, List<String> edits)
        implements Serializable {
    public String packageName() {
        return "mutant" + id.replace('.', '_') + "_";
    }

    /** The files, in the mutant's own package. */
    public Map<String, String> files() {
        return program.in(packageName());
    }

    public Mutant with(String otherId, Program other) {
        return new Mutant(otherId, other, options, driven, seed, edits);
    }
}
