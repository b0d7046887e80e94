package mutants.run;

import com.sun.source.tree.BlockTree;
import com.sun.source.tree.CatchTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.TryTree;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import mutants.source.Javac;
import mutants.source.Node;
import mutants.source.Patch;
import mutants.source.Syntax;

/** Adds the calls of {@link Probe} to sources on their way to javac. Plait never sees them, and no line moves. */
public final class Instrumenter {
    private static final String PROBE = Probe.class.getName();
    private static final String TICK = PROBE + ".tick();";

    private Instrumenter() {}

    /** Compiles the jobs with the calls added. Only an original reports its handlers, since Plait adds some. */
    public static Map<String, Javac.Result> compile(Javac javac, List<Javac.Job> jobs, boolean areOriginals) {
        Map<String, Javac.Result> parsed = javac.parse(jobs);
        List<Javac.Job> instrumented = new ArrayList<>();
        for (Javac.Job job : jobs) {
            Map<String, String> files = new TreeMap<>(job.files());
            parsed.get(job.name()).trees.forEach((path, root) -> files.put(path, instrument(root, areOriginals)));
            instrumented.add(new Javac.Job(job.name(), job.release(), files));
        }
        return javac.compile(instrumented);
    }

    /** A line of instrumented code as it was before. */
    public static String without(String text) {
        return text.replace(TICK, "").replace(PROBE + ".hit", "plait.runtime.Trace.hit");
    }

    private static String instrument(Node root, boolean isOriginal) {
        List<Patch> patches = new ArrayList<>();
        for (Node node : root.all()) {
            Node body = node.tree instanceof MethodTree method ? node.child(method.getBody()) : Syntax.loopBody(node);
            if (body != null && !body.is(BlockTree.class)) {
                patches.add(Patch.insert(body.start, "{" + TICK));
                patches.add(Patch.insert(body.end, "}"));
            } else if (body != null && body.children.stream().noneMatch(Syntax::isConstructorCall)) {
                patches.add(Patch.insert(body.start + 1, TICK));
            } else if (isOriginal && node.tree instanceof CatchTree handler) {
                String name = handler.getParameter().getName().toString();
                patches.add(handler(node.child(handler.getBlock()), name.isEmpty() ? "null" : name));
            } else if (isOriginal && node.tree instanceof TryTree attempt && attempt.getFinallyBlock() != null) {
                patches.add(handler(node.child(attempt.getFinallyBlock()), "null"));
            }
        }
        return root.text(patches).replace("plait.runtime.Trace.hit(", PROBE + ".hit(");
    }

    private static Patch handler(Node block, String thrown) {
        return Patch.insert(block.start + 1, PROBE + ".handler(" + thrown + ");");
    }
}
