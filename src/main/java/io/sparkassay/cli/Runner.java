package io.sparkassay.cli;

import io.cucumber.core.feature.GluePath;
import io.cucumber.core.options.RuntimeOptionsBuilder;
import io.cucumber.core.runtime.Runtime;
import io.cucumber.plugin.ConcurrentEventListener;
import io.cucumber.plugin.Plugin;
import io.cucumber.plugin.event.TestCaseFinished;
import io.sparkassay.config.Run;
import io.sparkassay.config.RunOptions;
import io.sparkassay.scenario.Parts;
import io.sparkassay.scenario.Services;
import java.net.URI;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** Runs a selection of features through Cucumber, with our steps. */
public final class Runner {
    private static final URI GLUE = URI.create("classpath:/io/sparkassay/steps");

    private Runner() {}

    /** True if every selected scenario came to its end, and none failed or broke. */
    public static boolean run(
            Selection selection, Run run, Services services, List<String> moreGlue, Plugin... plugins) {
        return start(selection, new GlueFactory(() -> new Parts(run, services)), moreGlue, false, plugins);
    }

    /** Matches steps without running them. True if each has a definition. */
    public static boolean dryRun(Selection selection, Plugin... plugins) {
        return start(
                selection,
                new GlueFactory(() -> new Parts(Run.of(RunOptions.from(System.getProperties())), new Services())),
                List.of(),
                true,
                plugins);
    }

    private static boolean start(
            Selection selection, GlueFactory glue, List<String> moreGlue, boolean dryRun, Plugin... plugins) {
        RuntimeOptionsBuilder options = new RuntimeOptionsBuilder()
                .addGlue(GLUE)
                .addTagFilter(selection.tags())
                .setDryRun(dryRun)
                .setPublishQuiet(true)
                .setNoSummary();
        moreGlue.forEach(name -> options.addGlue(GluePath.parse(name)));
        selection.lines().forEach(options::addFeature);
        // Cucumber's own exit status overlooks a scenario that it abandoned.
        AtomicInteger finished = new AtomicInteger();
        ConcurrentEventListener counter =
                events -> events.registerHandlerFor(TestCaseFinished.class, event -> finished.incrementAndGet());
        Runtime runtime = Runtime.builder()
                .withRuntimeOptions(options.build())
                .withFeatureSupplier(selection::features)
                .withObjectFactorySupplier(() -> glue)
                .withAdditionalPlugins(
                        Stream.concat(Stream.of(plugins), Stream.of(counter)).toArray(Plugin[]::new))
                .build();
        runtime.run();
        return runtime.exitStatus() == 0
                && finished.get() == selection.scenarios().size();
    }
}
