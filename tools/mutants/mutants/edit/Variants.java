package mutants.edit;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import mutants.source.Program;

/** Chooses the options with which a line of mutants is transformed. */
final class Variants {
    private Variants() {}

    static List<String> choose(Random random, Program program, Set<String> passes) {
        List<String> options = new ArrayList<>(program.flags());
        int draw = random.nextInt(20);
        if (draw != 0) {
            options.addAll(List.of("--cost-model", "off"));
        }
        // Tracing changes the shape of the output, so some go without.
        if (draw > 2) {
            options.add("--trace");
        }
        if (draw >= 3 && draw <= 7) {
            options.addAll(List.of("--pass", List.copyOf(passes).get(random.nextInt(passes.size()))));
        } else if (draw == 8 && !options.contains("--keep-lines")) {
            options.add("--keep-lines");
        } else if (draw == 9 && !program.isStaged() && !options.contains("--closed-world")) {
            options.add("--closed-world");
        } else if (draw == 10 && !options.contains("--exceptions")) {
            options.addAll(List.of("--exceptions", "relaxed"));
        }
        return options;
    }
}
