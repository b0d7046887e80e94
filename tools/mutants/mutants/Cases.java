package mutants;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import mutants.judge.Outcome;
import mutants.source.Disk;
import mutants.source.Mutant;
import mutants.source.Program;

/** Writes a mutant in the form of the cases in {@code tests/cases}. */
final class Cases {
    private Cases() {}

    /** Returns the file, or the folder if there are several. */
    static Path write(Path folder, Mutant mutant, Outcome outcome) {
        Program program = mutant.program();
        boolean isSingle = program.files().size() == 1;
        String name = isSingle ? program.main() : "Mutant";
        List<String> flags = new ArrayList<>(mutant.options());
        flags.remove("--trace");
        String heading = "// " + outcome.signature() + ": "
                + outcome.detail().replaceAll("\\s+", " ").replace("\\u", "\\ u") + "\n// Mutant " + mutant.id()
                + " of " + program.origin() + ", with `" + String.join(" ", mutant.options()) + "`.\n";
        Collections.replaceAll(flags, "--cost-model", "off");
        flags.removeIf("off"::equals);
        String marker = flags.isEmpty() ? "" : "// flags: " + String.join(" ", flags) + "\n";
        Path place = folder.resolve(isSingle ? name + ".java" : name);
        program.in(name.toLowerCase(Locale.ROOT)).forEach((path, text) -> {
            boolean isFirst = path.equals(program.files().keySet().iterator().next());
            Disk.write(isSingle ? place : place.resolve(path), (isFirst ? heading + marker : "") + text);
        });
        return place;
    }
}
