package mutants.edit;

import java.io.Serializable;
import java.util.Map;
import java.util.Set;
import mutants.source.Program;

/**
 * A program that mutants start from.
 *
 * @param sites the passes that rewrote each method, by the method's name; the empty name is code outside methods
 */
public record Start(Program program, Map<String, Set<String>> sites) implements Serializable {}
