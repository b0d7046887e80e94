package mutants;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import mutants.edit.Start;
import mutants.judge.Outcome;
import mutants.judge.Shrinker;
import mutants.source.Corpus;
import mutants.source.Disk;
import mutants.source.Program;

/** Tests a {@code transform} program on mutants. Exits with 0 if none fails, 1 if one does, and 2 on wrong usage. */
public final class Main {
    private static final int SECONDS_TO_SHRINK = 40;

    private final Options options;
    private final Workers workers;
    private final Store store;

    /** A hash of the {@code transform} program. */
    private final String build;

    private Main(Options options, Workers workers, Store store, String build) {
        this.options = options;
        this.workers = workers;
        this.store = store;
        this.build = build;
    }

    public static void main(String[] args) throws InterruptedException {
        if (List.of(args).contains("--help")) {
            System.out.print(Options.USAGE);
            return;
        }
        try {
            System.exit(run(new Options(args)) ? 0 : 1);
        } catch (IllegalArgumentException | IOException | UncheckedIOException | ExecutionException e) {
            System.err.println("mutants: " + describe(e instanceof ExecutionException ? e.getCause() : e));
            System.exit(2);
        }
    }

    static String describe(Throwable error) {
        return error.getMessage() + (error.getCause() == null ? "" : ": " + error.getCause());
    }

    private static boolean run(Options options) throws IOException, InterruptedException, ExecutionException {
        Path scratch = Files.createTempDirectory("plait-mutants");
        // A copy, since the program may be rebuilt during a long run.
        Path transform = scratch.resolve("transform");
        Workers workers = new Workers(options.jobs, transform, scratch);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            workers.close();
            Disk.delete(scratch);
        }));
        Files.copy(options.transform, transform, StandardCopyOption.COPY_ATTRIBUTES);
        Path cache = options.cache != null ? options.cache.toAbsolutePath() : scratch;
        Store store = new Store(cache.resolve(Disk.hash(Disk.hashOfFiles(Worker.ownClasses()), Runtime.version()))
                .toString());
        return new Main(options, workers, store, Disk.hashOfFiles(transform)).test();
    }

    private boolean test() throws InterruptedException, ExecutionException {
        List<Program> programs = Corpus.read(options.roots, options.excluded);
        List<Start> starts = workers.submit(store, key("survey", programs), tools -> Survey.of(programs, tools))
                .get();
        if (starts.isEmpty()) {
            throw new IllegalArgumentException("no program in " + options.roots + " compiles and has a rewritten site");
        }
        System.err.println(starts.size() + " of " + programs.size() + " programs compile and have a rewritten site");
        Map<Long, Future<ArrayList<Block.Row>>> results = new TreeMap<>();
        for (Block block : Block.of(options.first, options.end, starts, store)) {
            results.put(block.end(), workers.submit(store, key("results", block.starts()), block));
        }
        Summary summary = new Summary();
        for (Map.Entry<Long, Future<ArrayList<Block.Row>>> result : results.entrySet()) {
            summary.add(result.getValue().get());
            System.err.printf(
                    "seeds %d..%d: %d mutants, %d failed%n",
                    options.first,
                    result.getKey(),
                    summary.compiling(),
                    summary.count(outcome -> outcome.status() == Outcome.Status.FAILED));
        }
        summary.print();
        Disk.write(options.out.resolve("failures.tsv"), summary.table());
        for (Map.Entry<String, List<Block.Row>> group : summary.failures().entrySet()) {
            report(group.getKey(), group.getValue());
        }
        return summary.failures().isEmpty();
    }

    /** Shrinks the smallest failures of a signature, each from a program of its own. */
    private void report(String signature, List<Block.Row> rows) throws InterruptedException, ExecutionException {
        Map<String, Block.Row> smallest = new LinkedHashMap<>();
        for (Block.Row row : rows) {
            smallest.putIfAbsent(row.origin(), row);
            Cases.write(options.out.resolve("whole").resolve(row.id()), row.failed(), row.outcome());
        }
        System.out.printf(
                "%n%s%n  %d mutants of %d programs, such as %s%n",
                signature, rows.size(), smallest.size(), rows.get(0).id());
        for (Block.Row row : smallest.values().stream().limit(options.shrink).toList()) {
            Shrinker.Failure whole = new Shrinker.Failure(row.failed(), row.outcome());
            Shrinker.Failure shrunk = workers.submit(
                            store,
                            key("shrunk", row.failed()),
                            tools -> Shrinker.shrink(whole, tools, SECONDS_TO_SHRINK))
                    .get();
            Path place =
                    Cases.write(options.out.resolve("shrunk").resolve(row.id()), shrunk.mutant(), shrunk.outcome());
            System.out.printf("  %s%n    %s%n", place, shrunk.outcome().detail().replaceAll("\\s+", " "));
        }
    }

    private String key(String kind, Object input) {
        return kind + "/" + Disk.hash(build, input);
    }
}
