package io.sparkassay.junit;

import io.cucumber.core.gherkin.Feature;
import io.cucumber.core.gherkin.Pickle;
import io.cucumber.tagexpressions.Expression;
import io.cucumber.tagexpressions.TagExpressionParser;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Run;
import io.sparkassay.config.RunOptions;
import io.sparkassay.report.AssayPlugin;
import io.sparkassay.report.RealWrites;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.junit.platform.commons.support.AnnotationSupport;
import org.junit.platform.engine.UniqueId;
import org.junit.platform.engine.support.descriptor.ClassSource;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.TestPlan;
import org.junit.platform.suite.api.ConfigurationParameter;

/** Tells the report which scenarios JUnit means to run, so that it can account for those that never do. */
public final class SelectionListener implements TestExecutionListener {
    private final Map<UniqueId, Runnable> excuses = new ConcurrentHashMap<>();
    private @Nullable TestPlan plan;

    @Override
    public void testPlanExecutionStarted(TestPlan started) {
        plan = started;
    }

    /** Cucumber's engine has just made its plugins, on this thread. */
    @Override
    public void executionStarted(TestIdentifier node) {
        UniqueId.Segment last = node.getUniqueIdObject().getLastSegment();
        if (last.getType().equals("engine") && last.getValue().equals("cucumber")) {
            AssayPlugin.takeJustMade().ifPresent(plugin -> announce(Objects.requireNonNull(plan), node, plugin));
        }
    }

    /** JUnit has the last word on what its filters leave out. */
    @Override
    public void executionSkipped(TestIdentifier test, String reason) {
        Optional.ofNullable(excuses.remove(test.getUniqueIdObject())).ifPresent(Runnable::run);
    }

    private void announce(TestPlan tests, TestIdentifier engine, AssayPlugin plugin) {
        Expression tags = TagExpressionParser.parse(
                parameter(tests, engine, "cucumber.filter.tags").orElse(""));
        Optional<Pattern> names =
                parameter(tests, engine, "cucumber.filter.name").map(Pattern::compile);
        Map<URI, Feature> features = new LinkedHashMap<>();
        List<Pickle> selected = new ArrayList<>();
        for (TestIdentifier child : tests.getChildren(engine)) {
            URI uri = URI.create(child.getUniqueIdObject().getLastSegment().getValue());
            Map<String, UniqueId> testsByLine = new HashMap<>();
            tests.getDescendants(child).stream()
                    .filter(TestIdentifier::isTest)
                    .map(TestIdentifier::getUniqueIdObject)
                    .forEach(id -> testsByLine.put(id.getLastSegment().getValue(), id));
            new DecodingFeatureParser().parse(uri).ifPresent(feature -> {
                features.put(uri, feature);
                for (Pickle pickle : feature.getPickles()) {
                    int line = pickle.getLocation().getLine();
                    UniqueId id = testsByLine.get(Integer.toString(line));
                    if (id != null
                            && tags.evaluate(pickle.getTags())
                            && names.map(name -> name.matcher(pickle.getName()).matches())
                                    .orElse(true)) {
                        selected.add(pickle);
                        excuses.put(id, () -> plugin.excuse(pickle.getUri(), line));
                    }
                }
            });
        }
        plugin.expecting(features.values(), selected);
        try {
            System.out.print(RealWrites.warning(selected, Run.of(RunOptions.from(System.getProperties()))));
        } catch (AssayException badSettings) {
            // Every scenario is about to break on them, and says why.
        }
    }

    /** A suite's own parameter comes before the launcher's. */
    private static Optional<String> parameter(TestPlan tests, TestIdentifier engine, String key) {
        return tests.getParent(engine).flatMap(TestIdentifier::getSource).stream()
                .filter(ClassSource.class::isInstance)
                .flatMap(
                        suite -> AnnotationSupport.findRepeatableAnnotations(
                                ((ClassSource) suite).getJavaClass(), ConfigurationParameter.class)
                                .stream())
                .filter(parameter -> parameter.key().equals(key))
                .map(ConfigurationParameter::value)
                .reduce((earlier, later) -> later)
                .or(() -> tests.getConfigurationParameters().get(key));
    }
}
