package plait.maven;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.lifecycle.LifecycleExecutor;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.PluginParameterExpressionEvaluator;
import org.codehaus.plexus.component.configurator.expression.ExpressionEvaluationException;
import org.codehaus.plexus.util.xml.Xpp3Dom;

/** Another plugin's execution in this module, with the values that Maven gives its parameters. */
final class Execution {
    final MojoExecution mojo;
    private final MavenSession session;

    private Execution(MojoExecution mojo, MavenSession session) {
        this.mojo = mojo;
        this.session = session;
    }

    /** Those of one goal that Maven would run for {@code task}, a phase or a goal. */
    static List<Execution> allFor(
            String task, String plugin, String goal, LifecycleExecutor lifecycle, MavenSession session)
            throws MojoExecutionException {
        try {
            return lifecycle.calculateExecutionPlan(session, task).getMojoExecutions().stream()
                    .filter(mojo -> mojo.getArtifactId().equals(plugin)
                            && mojo.getGoal().equals(goal))
                    .map(mojo -> new Execution(mojo, session))
                    .collect(Collectors.toList());
        } catch (Exception cause) {
            throw new MojoExecutionException("Plait cannot read the settings of " + plugin + ": " + cause, cause);
        }
    }

    /** An empty one if the plugin has no such parameter. */
    Xpp3Dom element(String name) {
        return Optional.ofNullable(mojo.getConfiguration().getChild(name)).orElseGet(() -> new Xpp3Dom(name));
    }

    Optional<String> text(String name) {
        return text(element(name));
    }

    /** From the configuration, or else the parameter's property, or else its default. */
    Optional<String> text(Xpp3Dom element) {
        Optional<String> value = element == null ? Optional.empty() : evaluate(element.getValue());
        return value.isPresent() || element == null ? value : evaluate(element.getAttribute("default-value"));
    }

    boolean isSet(String name) {
        return text(name).map(Boolean::parseBoolean).orElse(false);
    }

    /** Maven takes a list as elements, or as text with commas. */
    List<String> list(String name) {
        List<String> values = new ArrayList<>();
        for (Xpp3Dom child : element(name).getChildren()) {
            text(child).ifPresent(values::add);
        }
        for (String value :
                evaluate(element(name).getValue()).map(it -> it.split(",")).orElse(new String[0])) {
            values.add(value.trim());
        }
        return values;
    }

    void set(String name, String value) {
        if (mojo.getConfiguration().getChild(name) == null) {
            mojo.getConfiguration().addChild(new Xpp3Dom(name));
        }
        element(name).setValue(value);
    }

    private Optional<String> evaluate(String expression) {
        try {
            return Optional.ofNullable(new PluginParameterExpressionEvaluator(session, mojo).evaluate(expression))
                    .map(value -> value.toString().trim())
                    .filter(value -> !value.isEmpty());
        } catch (ExpressionEvaluationException cause) {
            throw new IllegalArgumentException(mojo + " has the setting " + expression + ", which has no value", cause);
        }
    }
}
