package mutants.judge;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import mutants.run.Instrumenter;
import mutants.run.Runner;
import mutants.source.Disk;
import mutants.source.Javac;
import mutants.source.Mutant;
import mutants.source.Program;

/** Compares each mutant of a batch with its transformed self. */
public final class Judge {
    private static final int SECONDS = 4;

    /** A hang is believed only after this long, since the machine may be busy. */
    private static final int SECONDS_TO_CONFIRM = 20;

    private static final int REPEATS_OF_ORIGINAL = 3;
    private static final Pattern SITE_ID = Pattern.compile("Trace\\.hit\\(\"s\\d+\"");

    private final Toolbox tools;

    public Judge(Toolbox tools) {
        this.tools = tools;
    }

    /**
     * Gives the outcomes by id.
     *
     * @param passed outcomes by a hash of the mutant, its output and the support. Those in it are not compiled or run.
     */
    public Map<String, Outcome> judge(List<Mutant> mutants, Map<String, Outcome> passed) {
        tools.runner.reset();
        Map<String, Outcome> outcomes = new LinkedHashMap<>();
        Map<String, Rewriting.Rewritten> outputs = Rewriting.of(mutants, tools);
        Map<Mutant, String> open = new LinkedHashMap<>();
        for (Mutant mutant : mutants) {
            Rewriting.Rewritten output = outputs.get(mutant.packageName());
            String key =
                    Disk.hash(mutant, SITE_ID.matcher(output.files.toString()).replaceAll(""), tools.supportHash);
            if (output.outcome != null && output.outcome.status() == Outcome.Status.REFUSED) {
                outcomes.put(mutant.id(), output.outcome);
            } else if (output.outcome == null && output.files.equals(mutant.files())) {
                outcomes.put(mutant.id(), Outcome.of(Outcome.Status.UNCHANGED, false));
            } else if (output.outcome == null && passed.containsKey(key)) {
                outcomes.put(mutant.id(), passed.get(key));
            } else {
                open.put(mutant, key);
            }
        }
        Map<String, Javac.Result> originals = Instrumenter.compile(
                tools.javac,
                open.keySet().stream().map(it -> Javac.Job.of(it, it.files())).toList(),
                true);
        Map<String, Javac.Result> compiled = Instrumenter.compile(
                tools.javac,
                open.keySet().stream()
                        .map(it -> Javac.Job.of(it, outputs.get(it.packageName()).files))
                        .toList(),
                false);
        open.forEach((mutant, key) -> {
            String name = mutant.packageName();
            Outcome outcome = judge(mutant, outputs.get(name), originals.get(name), compiled.get(name));
            outcomes.put(mutant.id(), outcome);
            if (outcome.status() != Outcome.Status.FAILED) {
                passed.put(key, outcome);
            }
        });
        return outcomes;
    }

    private Outcome judge(Mutant mutant, Rewriting.Rewritten output, Javac.Result original, Javac.Result compiled) {
        if (original.error != null) {
            return Outcome.of(Outcome.Status.INVALID, false);
        }
        if (compiled.error != null
                && (output.outcome == null || output.outcome.kind().contains("second"))) {
            return failure("does not compile", compiled.error);
        }
        if (output.outcome != null) {
            return output.outcome;
        }
        Outcome outcome = compare(mutant, output, original.classes, compiled.classes);
        for (Javac.Message warning : compiled.warnings) {
            boolean isNew =
                    original.warnings.stream().noneMatch(old -> old.code().equals(warning.code()));
            if (isNew && outcome.status() != Outcome.Status.FAILED) {
                return failure("new warning", warning);
            }
        }
        return outcome;
    }

    private static Outcome failure(String kind, Javac.Message message) {
        return Outcome.failure(kind + ", " + message.code(), Instrumenter.without(message.text()));
    }

    private Outcome compare(
            Mutant mutant, Rewriting.Rewritten output, Map<String, byte[]> before, Map<String, byte[]> after) {
        boolean isRewritten = !output.sites.isEmpty();
        Program program = mutant.program();
        // Where timing may show, or an edit may have made an annotation false, the classes are only verified.
        boolean mayRun = !program.dependsOnTiming() && !(program.hasStage("plain") && program.trustsUnseenCode());
        int maxSteps = mayRun ? Integer.MAX_VALUE : 1;
        Runner.Observation wanted = tools.runner.run(mutant, before, Runner.Schedule.ORIGINAL, maxSteps, SECONDS);
        if (wanted.steps().isEmpty() || wanted.steps().get(0).contains("threw ")) {
            return Outcome.of(Outcome.Status.INVALID, false);
        }
        int steps = wanted.steps().size();
        boolean forks =
                output.files.values().stream().anyMatch(text -> text.matches("(?s).*runtime\\.(?!Trace|Guards).*"));
        boolean tookFastPath = false;
        for (Runner.Schedule schedule :
                List.of(Runner.Schedule.REVERSED, Runner.Schedule.THREADS).subList(0, forks ? 2 : 1)) {
            Runner.Observation got = tools.runner.run(mutant, after, schedule, steps, SECONDS);
            if (got.isCut() && got.steps().size() < steps) {
                got = tools.runner.run(mutant, after, schedule, steps, SECONDS_TO_CONFIRM);
            }
            tookFastPath |= got.tookFastPath();
            Outcome failure = difference(mutant, wanted, got, schedule, kinds(output.sites));
            if (failure != null) {
                return isRepeatable(mutant, before, wanted) ? failure : Outcome.of(Outcome.Status.UNRUN, isRewritten);
            }
        }
        return new Outcome(steps > 1 ? Outcome.Status.SAME : Outcome.Status.UNRUN, isRewritten, tookFastPath, "", "");
    }

    private static Outcome difference(
            Mutant mutant, Runner.Observation wanted, Runner.Observation got, Runner.Schedule schedule, String sites) {
        String where = schedule == Runner.Schedule.THREADS ? "on threads" : "reversed";
        // With relaxed exceptions, nothing is promised once a handler has run.
        boolean isRelaxed = mutant.options().contains("relaxed") && wanted.beforeHandler() >= 0;
        int promised = isRelaxed ? wanted.beforeHandler() : Integer.MAX_VALUE;
        for (int step = 0; step < wanted.steps().size() && promised > 0; step++) {
            String was = wanted.steps().get(step);
            String context = where + ", "
                    + was.lines()
                            .findFirst()
                            .filter(it -> it.startsWith("call of"))
                            .orElse("main");
            if (step == got.steps().size()) {
                return was.length() > promised ? null : Outcome.failure("hangs or overflows: " + sites, context);
            }
            String now = got.steps().get(step);
            if (was.length() > promised ? !now.startsWith(was.substring(0, promised)) : !now.equals(was)) {
                String kind = step > 0 ? "differs" : now.contains("threw ") ? "fails verification" : "changes members";
                return Outcome.failure(kind + ": " + sites, firstDifference(was, now) + " (" + context + ")");
            }
            promised -= was.length();
        }
        return null;
    }

    private boolean isRepeatable(Mutant mutant, Map<String, byte[]> classes, Runner.Observation first) {
        return IntStream.range(0, REPEATS_OF_ORIGINAL).allMatch(repeat -> first.steps()
                .equals(tools.runner
                        .run(
                                mutant,
                                classes,
                                Runner.Schedule.ORIGINAL,
                                first.steps().size(),
                                SECONDS)
                        .steps()));
    }

    /** What was done at the sites, without the names and guards that differ from program to program. */
    static String kinds(List<Transform.Site> sites) {
        return sites.stream()
                .map(site -> site.message().replaceAll("`[^`]*`|\\d+", "_").split(",| when | on line")[0])
                .distinct()
                .sorted()
                .collect(Collectors.joining("; "));
    }

    static String firstDifference(String was, String now) {
        int at = Math.max(0, Arrays.mismatch(was.toCharArray(), now.toCharArray()));
        int from = Math.max(was.lastIndexOf('\n', at - 1) + 1, at - 80);
        return "`" + excerpt(was, from) + "` became `" + excerpt(now, from) + "`";
    }

    private static String excerpt(String text, int from) {
        return text.substring(from, Math.min(text.length(), from + 200))
                .lines()
                .findFirst()
                .orElse("");
    }
}
