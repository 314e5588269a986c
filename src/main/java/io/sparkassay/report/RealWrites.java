package io.sparkassay.report;

import io.cucumber.core.gherkin.Pickle;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Run;
import io.sparkassay.config.Secrets;
import io.sparkassay.connect.Sql;
import io.sparkassay.connect.Statement;
import io.sparkassay.runtime.Target;
import io.sparkassay.runtime.process.CatalogService;
import io.sparkassay.scenario.side.Footprint;
import io.sparkassay.work.Scripts;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Names, before anything runs, the writes that no shadow can hold. It knows only what the scenarios' text and files show. */
public final class RealWrites {
    private static final int MOST_NAMED = 20;

    /** A writer, and its format before the code goes on to read something. */
    private static final Pattern WRITER = Pattern.compile(
            "(?s)\\.write(?:Stream)?\\b(?:(?!\\.read|\\.write).){0,600}?(?:\\.(jdbc)\\(|format\\(\\s*['\"](jdbc|kafka)['\"])");

    private static final Pattern JDBC_ADDRESS = Pattern.compile("jdbc:[^\\s'\"?;]+");
    private static final Pattern SIDE = Pattern.compile("(?:the (?:reference|candidate) is )?(Spark \\d.*|[\\w.-]+)");

    private final Pickle scenario;
    private final StepTexts texts;
    private final List<Statement> statements;

    private RealWrites(Pickle scenario) {
        this.scenario = scenario;
        this.texts = new StepTexts(scenario.getSteps());
        this.statements =
                texts.scripts().stream().flatMap(RealWrites::statementsOf).toList();
    }

    /** Whole lines, or nothing if there is no such write. */
    public static String warning(Collection<Pickle> scenarios, Run run) {
        scenarios.forEach(scenario -> StepSecrets.learn(scenario.getSteps()));
        List<String> all = scenarios.stream()
                .flatMap(scenario -> new RealWrites(scenario)
                        .targets(run)
                        .map(target -> "  \"" + scenario.getName() + "\" " + target + ".\n"))
                .distinct()
                .toList();
        return all.isEmpty()
                ? ""
                : Secrets.hide(
                        "Warning: no shadow can hold these writes. They really happen, unless they would spoil a comparison, which then skips.\n"
                                + String.join("", all.subList(0, Math.min(all.size(), MOST_NAMED)))
                                + (all.size() > MOST_NAMED
                                        ? "  There are " + (all.size() - MOST_NAMED) + " more.\n"
                                        : ""));
    }

    /** Whether the warning has told of a catalog that the scenario's jobs may change. */
    public static boolean namesACatalog(Pickle scenario) {
        return !new RealWrites(scenario).catalogs().isEmpty();
    }

    private Stream<String> targets(Run run) {
        Footprint footprint = Footprint.of(statements);
        Stream<String> formats = Stream.concat(
                footprint
                        .writtenPlaces()
                        .filter(Footprint::isAService)
                        .map(place -> place.replaceFirst("^the (.*) source$", "$1")),
                texts.sources().stream()
                        .flatMap(code -> WRITER.matcher(code).results())
                        .map(found -> found.group(found.group(1) == null ? 2 : 1)));
        Optional<String> change = statements.stream()
                .filter(Footprint::changesWhatMayExist)
                .map(statement -> Sql.title(statement.text()))
                .findFirst()
                .or(() -> footprint
                        .writtenPlaces()
                        .filter(place -> !Footprint.isAService(place))
                        .map(place -> "a write to " + place)
                        .findFirst());
        boolean submits = scenario.getSteps().stream()
                .anyMatch(step -> step.getText().matches("(both|the \\w+) (submits?|screens) .*"));
        return Stream.of(
                        formats.map(format -> "writes to " + service(format.toLowerCase(Locale.ROOT))),
                        catalogs().stream()
                                .filter(catalog -> submits || change.isPresent())
                                .map(catalog -> "may change " + catalog),
                        change.stream()
                                .flatMap(first -> remoteTargets(run)
                                        .map(target -> "sends " + first + " to the target " + target.name())))
                .flatMap(each -> each);
    }

    private List<CatalogService> catalogs() {
        Map<String, String> settings = new HashMap<>();
        texts.values().forEach(value -> settings.put(value.getKey(), value.getValue()));
        return CatalogService.in(settings);
    }

    private String service(String format) {
        Stream<String> addresses = switch (format) {
            case "jdbc" ->
                Stream.concat(texts.values().stream().map(Map.Entry::getValue), texts.sources().stream())
                        .flatMap(text -> JDBC_ADDRESS.matcher(text).results())
                        .map(MatchResult::group);
            case "kafka" ->
                texts.values().stream()
                        .filter(value -> value.getKey().endsWith("bootstrap.servers"))
                        .map(Map.Entry::getValue);
            default -> Stream.empty();
        };
        List<String> known = addresses.distinct().toList();
        return "a " + format + " sink"
                + (known.isEmpty()
                        ? ", at an address that only the run will show"
                        : " at " + String.join(" or ", known));
    }

    private Stream<Target> remoteTargets(Run run) {
        List<String> sides = scenario.getSteps().stream()
                .map(step -> SIDE.matcher(step.getText()))
                .filter(Matcher::matches)
                .map(side -> side.group(1))
                .toList();
        return Target.all(run).stream()
                .filter(Target::isRemote)
                .filter(target -> sides.stream()
                        .anyMatch(side ->
                                side.equals(target.name()) || target.settings().isFor(side)));
    }

    private static Stream<Statement> statementsOf(String script) {
        try {
            return Scripts.in(script).stream();
        } catch (AssayException noSql) {
            // The step says what is wrong when it runs.
            return Stream.empty();
        }
    }
}
