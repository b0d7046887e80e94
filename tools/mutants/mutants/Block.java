package mutants;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import mutants.edit.Generator;
import mutants.edit.Start;
import mutants.judge.Judge;
import mutants.judge.Outcome;
import mutants.judge.Toolbox;
import mutants.source.Disk;
import mutants.source.Mutant;

/** The work on one range of seeds: make their mutants, and judge them as one batch. */
record Block(long first, long end, Map<Long, Start> starts, Store store) implements Worker.Task<ArrayList<Block.Row>> {
    static final int SEEDS = 50;

    /**
     * One mutant's result.
     *
     * @param hash the same for mutants with the same text
     * @param failed the mutant itself if it failed, or else null
     */
    record Row(String id, String origin, String hash, List<String> edits, Outcome outcome, Mutant failed)
            implements Serializable {}

    /** Ranges end at multiples of {@link #SEEDS}, so that runs over different ranges share their work. */
    static List<Block> of(long first, long end, List<Start> starts, Store store) {
        List<Block> blocks = new ArrayList<>();
        for (long from = first; from < end; from = (from / SEEDS + 1) * SEEDS) {
            long to = Math.min(end, (from / SEEDS + 1) * SEEDS);
            Map<Long, Start> chosen = new TreeMap<>();
            for (long seed = from; seed < to; seed++) {
                chosen.put(seed, Generator.startOf(seed, starts));
            }
            blocks.add(new Block(from, to, chosen, store));
        }
        return blocks;
    }

    @Override
    public ArrayList<Row> run(Toolbox tools) {
        List<Mutant> mutants = mutants(tools);
        String key = "passed/" + first / SEEDS;
        HashMap<String, Outcome> passed = Objects.requireNonNullElseGet(store.get(key), HashMap::new);
        Map<String, Outcome> outcomes = new Judge(tools).judge(mutants, passed);
        store.put(key, passed);
        ArrayList<Row> rows = new ArrayList<>();
        for (Mutant mutant : mutants) {
            Outcome outcome = outcomes.get(mutant.id());
            rows.add(new Row(
                    mutant.id(),
                    mutant.program().origin(),
                    Disk.hash(mutant.program().files()),
                    mutant.edits(),
                    outcome,
                    outcome.status() == Outcome.Status.FAILED ? mutant : null));
        }
        return rows;
    }

    private List<Mutant> mutants(Toolbox tools) {
        String key = "mutants/" + first / SEEDS;
        HashMap<String, List<Mutant>> known = Objects.requireNonNullElseGet(store.get(key), HashMap::new);
        Map<Long, Start> missing = new TreeMap<>(starts);
        missing.keySet().removeIf(seed -> known.containsKey(keyOf(seed)));
        if (!missing.isEmpty()) {
            Generator.generate(missing, tools.javac).forEach((seed, line) -> known.put(keyOf(seed), line));
            store.put(key, known);
        }
        return starts.keySet().stream()
                .flatMap(seed -> known.get(keyOf(seed)).stream())
                .toList();
    }

    private String keyOf(long seed) {
        return Disk.hash(seed, starts.get(seed));
    }
}
