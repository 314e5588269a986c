package io.sparkassay.runtime;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Nearest;
import io.sparkassay.config.Run;
import io.sparkassay.config.Secrets;
import io.sparkassay.runtime.server.Servers;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a side asks for. Where it runs is decided by {@link Servers}.
 *
 * @param variant the name in the chart's values: cpu, baseline or optimized; or that of an accelerator that they lack
 * @param shared assay.yaml's settings, for both sides
 * @param settings the scenario's own, on top of the variant's and assay.yaml's
 * @param packages group:name:version, or the bare name of a Spark module such as spark-sql-kafka-0-10
 * @param target the target that the feature named, if it did
 */
public record Engine(
        Version version,
        Accelerator accelerator,
        String variant,
        Map<String, String> shared,
        Map<String, String> settings,
        List<String> packages,
        @Nullable String target) {
    /** The variant of a target that is taken as it is: the charts add nothing to it. */
    public static final String AS_DEPLOYED = "as deployed";

    private static final Pattern FORM = Pattern.compile("Spark (\\S+)(?: with (\\S+)(?: (\\S+))?)?");

    public Engine {
        Secrets.rememberAmong(settings);
        shared = Map.copyOf(shared);
        settings = Map.copyOf(settings);
        packages = List.copyOf(packages);
    }

    public static Engine cpu(Version version) {
        return new Engine(version, Accelerator.NONE, "cpu", Map.of(), Map.of(), List.of(), null);
    }

    /** Reads the words that a feature uses, such as "Spark 4.1.1 with RAPIDS optimized". */
    public static Engine parse(String words) {
        Matcher form = FORM.matcher(words.strip());
        if (!form.matches()) {
            throw notAnEngine(words);
        }
        Engine plain = cpu(Version.ofSpark(form.group(1)));
        if (form.group(2) == null) {
            return plain;
        }
        Accelerator accelerator = Accelerator.all().stream()
                .filter(each -> each.name().equals(form.group(2)))
                .findFirst()
                .orElseThrow(() -> notAnEngine(words));
        List<String> known = Variants.inChart(plain.version, accelerator);
        String variant = form.group(3);
        if (known.isEmpty() != (variant == null)) {
            throw notAnEngine(words);
        }
        if (variant != null && !known.contains(variant)) {
            throw AssayException.badInput(accelerator + " has no variant \"" + variant + "\"; it has "
                    + String.join(" and ", known) + "." + Nearest.hint(variant, known));
        }
        return variant == null ? plain.withAccelerator(accelerator) : plain.as(accelerator, variant);
    }

    private static AssayException notAnEngine(String words) {
        Engine plain = cpu(Version.ofSpark("4.1.1"));
        Stream<Engine> accelerated = Accelerator.all().stream()
                .flatMap(each -> Variants.of(plain.version, each).stream().map(variant -> plain.as(each, variant)));
        List<String> forms = Stream.concat(Stream.of(plain), accelerated)
                .map(form -> "\"" + form + "\"")
                .toList();
        return AssayException.badInput("\"" + words + "\" is not an engine. The forms are "
                + String.join(", ", forms.subList(0, forms.size() - 1)) + " and " + forms.get(forms.size() - 1) + ".");
    }

    /** The engine that one of the charts' variants deploys. */
    public static Engine ofVariant(Version version, String variant) {
        List<String> known = Variants.inChart(version);
        if (!known.contains(variant)) {
            throw AssayException.badInput("Features test no variant \"" + variant + "\"; they test "
                    + String.join(", ", known) + "." + Nearest.hint(variant, known));
        }
        return cpu(version).as(Accelerator.loadedBy(Variants.settings(version, variant)), variant);
    }

    /** This engine with the first variant of another accelerator, or with no accelerator. */
    public Engine withAccelerator(Accelerator other) {
        return as(other, Variants.of(version, other).get(0));
    }

    public Engine as(Accelerator other, String otherVariant) {
        return new Engine(version, other, otherVariant, shared, settings, packages, target);
    }

    /** This engine with the Spark settings of the run's assay.yaml. */
    public Engine under(Run run) {
        return new Engine(version, accelerator, variant, run.settings().spark().settings(), settings, packages, target);
    }

    public Engine withSettings(Map<String, String> more) {
        Map<String, String> all = new TreeMap<>(settings);
        all.putAll(more);
        return withOnly(all);
    }

    /** This engine with these settings in place of the scenario's own. */
    public Engine withOnly(Map<String, String> own) {
        return new Engine(version, accelerator, variant, shared, own, packages, target);
    }

    public Engine withPackages(List<String> more) {
        List<String> all = Stream.concat(packages.stream(), more.stream())
                .distinct()
                .sorted()
                .toList();
        return new Engine(version, accelerator, variant, shared, settings, all, target);
    }

    public Engine on(String namedTarget) {
        return new Engine(version, accelerator, variant, shared, settings, packages, namedTarget);
    }

    /** The variant's settings, then assay.yaml's, then the scenario's. */
    public Map<String, String> allSettings() {
        Map<String, String> all = new TreeMap<>(Variants.settings(version, variant));
        all.putAll(shared);
        all.putAll(settings);
        return all;
    }

    /** The settings that Spark reads only when it starts. Engines that differ in them cannot share a server. */
    public Map<String, String> startupSettings() {
        Map<String, String> startup = allSettings();
        startup.keySet().removeIf(SettingScope::isSession);
        return startup;
    }

    public Map<String, String> sessionSettings() {
        Map<String, String> session = allSettings();
        session.keySet().removeIf(key -> !SettingScope.isSession(key));
        return session;
    }

    /** The words that a feature uses for it. */
    public String label() {
        String with =
                Variants.inChart(version, accelerator).isEmpty() ? accelerator.name() : accelerator + " " + variant;
        return "Spark " + version + (accelerator.equals(Accelerator.NONE) ? "" : " with " + with)
                + (target == null ? "" : " on " + target);
    }

    @Override
    public String toString() {
        return label();
    }
}
