package io.sparkassay.scenario.check;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.compare.ComparisonFindings;
import io.sparkassay.compare.Result;
import io.sparkassay.config.Role;
import io.sparkassay.connect.Sql;
import io.sparkassay.connect.Statement;
import io.sparkassay.finding.Doubt;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.Server;
import io.sparkassay.scenario.rerun.Disagreement;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.work.WorkRecord;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the reasons why a claim about the sides could not have come out otherwise. Every such claim asks here. */
public record Doubts(Sides sides) {
    /** The doubts about a claim that compares two records. */
    public List<Finding> about(Topic topic, WorkRecord reference, WorkRecord candidate) {
        return Stream.of(
                        twins(topic, reference, candidate),
                        idleness(topic, Role.REFERENCE, reference),
                        idleness(topic, Role.CANDIDATE, candidate))
                .flatMap(Optional::stream)
                .toList();
    }

    /** A match with the rows that it rests on, and all its doubts. Of those about rows, the first explains the others. */
    Judge.Judged aboutAMatch(Finding match, Disagreement work, Optional<Result> result) {
        WorkRecord reference = work.reference().record();
        WorkRecord candidate = work.candidate().record();
        Grounds grounds = Grounds.of(reference, candidate);
        Optional<Finding> aboutRows = ComparisonFindings.emptiness(match)
                .or(grounds::starvation)
                .or(() -> result.flatMap(rows -> work.part()
                        .statementOf(reference)
                        .flatMap(sql -> Grounds.nullColumns(rows, sql, work.rules()))));
        return new Judge.Judged(
                grounds.shownIn(match),
                Stream.concat(aboutRows.stream(), about(Topic.RESULTS, reference, candidate).stream())
                        .toList());
    }

    static Optional<Finding> idleness(Topic topic, Role role, WorkRecord record) {
        if (!record.leftAcceleratorIdle()) {
            return Optional.empty();
        }
        Accelerator accelerator = record.engine().accelerator();
        return Optional.of(Doubt.finding(
                topic,
                Doubt.Kind.IDLE_ACCELERATOR,
                "No operator of the " + role + "'s work was seen on " + accelerator.devicePhrase()
                        + ", so this says nothing about " + accelerator + "."));
    }

    private Optional<Finding> twins(Topic topic, WorkRecord reference, WorkRecord candidate) {
        boolean twins = sides.both().stream().noneMatch(Side::isOver)
                && reference.text().equals(candidate.text())
                && sameSoftware(reference.engine(), candidate.engine())
                && definitions(sides.reference()).equals(definitions(sides.candidate()))
                && sameSettingsInForce(candidate.engine().accelerator());
        return twins
                ? Optional.of(
                        Doubt.finding(
                                topic,
                                Doubt.Kind.SAME_ENGINE,
                                "Both sides did the same work on "
                                        + candidate.engine().label()
                                        + " with the same settings, so this compares an engine with itself. Name what differs, as in \"Given the reference is Spark 3.5.7\"."))
                : Optional.empty();
    }

    private boolean sameSoftware(Engine reference, Engine candidate) {
        Server ours = sides.reference().server();
        Server theirs = sides.candidate().server();
        boolean samePlace = ours.endpoint().equals(theirs.endpoint())
                || (Objects.equals(reference.target(), candidate.target())
                        && ours.place().equals(theirs.place()));
        return samePlace
                && reference.version().equals(candidate.version())
                && reference.accelerator().equals(candidate.accelerator())
                && reference.packages().equals(candidate.packages())
                && reference.startupSettings().equals(candidate.startupSettings());
    }

    /** Views, functions and tables that the same query may read. */
    private static Set<String> definitions(Side side) {
        return side.statements().footprint().statements().stream()
                .filter(statement -> statement.effect() != Statement.Effect.NONE
                        && statement.assignment().isEmpty())
                .map(Statement::text)
                .collect(Collectors.toSet());
    }

    /** A setting that only spells out its default, or that is meant for an absent accelerator, makes no difference. */
    private boolean sameSettingsInForce(Accelerator loaded) {
        Map<String, String> ours = sides.reference().session().settings();
        Map<String, String> theirs = sides.candidate().session().settings();
        return sides.both().stream()
                .flatMap(side -> Stream.concat(
                        side.engine().sessionSettings().keySet().stream(),
                        side.statements().footprint().statements().stream()
                                .flatMap(statement -> statement.assignment().stream())
                                .map(Statement.Assignment::key)))
                .distinct()
                .filter(key -> !Objects.equals(ours.get(key), theirs.get(key)))
                .filter(key -> loaded.ownsKey(key) || Accelerator.owning(key).equals(Accelerator.NONE))
                .allMatch(key -> inForce(sides.reference(), key).equalsIgnoreCase(inForce(sides.candidate(), key)));
    }

    /** SET, unlike a lookup with a fallback, gives the server's own default. */
    private static String inForce(Side side, String key) {
        return String.valueOf(
                side.session().execute("SET " + Sql.identifier(key)).get(0).getString(1));
    }
}
