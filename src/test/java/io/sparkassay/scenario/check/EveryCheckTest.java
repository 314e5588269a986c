package io.sparkassay.scenario.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.ByteSize;
import io.sparkassay.config.Role;
import io.sparkassay.connect.QueryError;
import io.sparkassay.finding.CheckFailed;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Gap;
import io.sparkassay.probe.Bound;
import io.sparkassay.probe.gpu.GpuMetric;
import io.sparkassay.probe.host.HostMetric;
import io.sparkassay.probe.resources.ResourceChecks;
import io.sparkassay.scenario.Parts;
import io.sparkassay.scenario.Services;
import io.sparkassay.scenario.check.PlainRecords.Course;
import io.sparkassay.scenario.check.PlainRecords.Kind;
import io.sparkassay.scenario.side.Attempt;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.work.Execution;
import io.sparkassay.work.Output;
import io.sparkassay.work.WorkRecord;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Puts each check to each kind of work, on plain records. None of these starts Spark. */
class EveryCheckTest {
    /** What each check answers for work that went well, that went badly, and that was not all seen. */
    private static final String ANSWERS = """
            spill     | QUERY SCRIPT STREAM FIT           | HOLDS         | FAILS         | NO_SOURCE
            spill     | APPLICATION EVENT_LOG             | HOLDS         | FAILS         | PARTIAL_LOG
            memory    | QUERY SCRIPT STREAM FIT           | HOLDS         | FAILS         | NO_SOURCE
            memory    | APPLICATION EVENT_LOG             | HOLDS         | FAILS         | PARTIAL_LOG
            none lost | QUERY SCRIPT STREAM FIT           | HOLDS         | FAILS         | NO_SOURCE
            none lost | APPLICATION EVENT_LOG             | HOLDS         | FAILS         | PARTIAL_LOG
            executors | QUERY SCRIPT STREAM FIT           | HOLDS         | FAILS         | NO_SOURCE
            executors | APPLICATION EVENT_LOG             | HOLDS         | HOLDS         | PARTIAL_LOG
            peak      | QUERY SCRIPT STREAM FIT APPLICATION | HOLDS       | FAILS         | NOT_MEASURED
            peak      | EVENT_LOG                         | NO_SOURCE     | NO_SOURCE     | NO_SOURCE
            gpu       | QUERY SCRIPT STREAM FIT           | HOLDS         | FAILS         | NOT_MEASURED
            gpu       | APPLICATION EVENT_LOG             | NOT_MEASURED  | NOT_MEASURED  | NOT_MEASURED
            ran on    | QUERY SCRIPT STREAM FIT APPLICATION EVENT_LOG | HOLDS | FAILS     | UNSEEN_PLAN
            planned   | QUERY SCRIPT                      | HOLDS         | FAILS         | UNSEEN_PLAN
            planned   | STREAM FIT APPLICATION EVENT_LOG  | NOT_PLANNABLE | NOT_PLANNABLE | NOT_PLANNABLE
            rows      | QUERY SCRIPT STREAM FIT APPLICATION EVENT_LOG | NO_ROWS | NO_ROWS | NO_ROWS
            fails     | QUERY SCRIPT STREAM FIT APPLICATION EVENT_LOG | FAILS   | FAILS   | FAILS
            """;

    private static final ByteSize LIMIT = ByteSize.parse("1 MB");
    private static final Accelerator COMET = PlainRecords.ENGINE.accelerator();
    private static final Map<String, Consumer<Parts>> CHECKS = Map.of(
            "spill", parts -> parts.get(ResourceClaims.class).requireSpill(Role.CANDIDATE, Bound.AT_MOST, LIMIT),
            "memory", parts -> parts.get(ResourceClaims.class).requireEnoughMemory(Role.CANDIDATE),
            "none lost", parts -> parts.get(ExecutorWatch.class).requireNoneLost(),
            "executors",
                    parts -> new ResourceChecks(
                                    Role.CANDIDATE,
                                    parts.get(Sides.class).candidate().history().resources())
                            .executorCount(1)
                            .forEach(parts.state().findings()::check),
            "peak",
                    parts -> parts.get(ResourceClaims.class)
                            .requirePeak(Role.CANDIDATE, HostMetric.HEAP, Optional.empty(), ByteSize.parse("1 GB")),
            "gpu", parts -> parts.get(ResourceClaims.class).requireGpuFigure(GpuMetric.RETRIES, Bound.AT_MOST, 0),
            "ran on", parts -> parts.get(Placements.class).requireExecuted(COMET, List.of()),
            "planned", parts -> parts.get(Placements.class).requirePlanned(COMET, List.of()),
            "rows",
                    parts -> parts.get(Comparisons.class)
                            .requireRows(Role.CANDIDATE, List.of(List.of("amount"), List.of("6"))),
            "fails", parts -> parts.get(Comparisons.class).requireError(List.of(Role.CANDIDATE), "DIVIDE_BY_ZERO"));

    private final Parts parts = new Parts(Scenarios.runWith(), new Services());
    private final Sides sides = parts.get(Sides.class);

    @AutoClose
    private final PlainRecords records;

    EveryCheckTest(@TempDir Path folder) {
        sides.name(Role.BOTH, PlainRecords.ENGINE);
        records = new PlainRecords(
                sides.candidate().engine(), parts.state().settings().probes(), folder);
    }

    static Stream<Arguments> cells() {
        return ANSWERS.lines()
                .map(row -> row.strip().split("\\s*\\|\\s*"))
                .flatMap(row -> Stream.of(row[1].split(" "))
                        .flatMap(kind -> Stream.of(Course.values())
                                .map(course ->
                                        Arguments.of(row[0], Kind.valueOf(kind), course, row[2 + course.ordinal()]))));
    }

    static Stream<Arguments> checksOfLiveWork() {
        return CHECKS.keySet().stream()
                .sorted()
                .flatMap(check -> Stream.of(Kind.values())
                        .filter(kind -> kind != Kind.EVENT_LOG)
                        .map(kind -> Arguments.of(check, kind)));
    }

    @Test
    void theTableHasEveryCheckForEveryKind() {
        assertThat(cells().map(cell -> List.of(cell.get()).subList(0, 3)).distinct())
                .hasSize(CHECKS.size() * Kind.values().length * Course.values().length);
    }

    @ParameterizedTest
    @MethodSource("cells")
    void aCheckHoldsFailsOrNamesItsGap(String check, Kind kind, Course course, String answer) {
        keep(sides.candidate(), kind, records.of(kind, course));
        assertThat(answerOf(check)).isEqualTo(answer);
    }

    @ParameterizedTest
    @MethodSource("checksOfLiveWork")
    void noCheckJudgesWorkFromBeforeItsSideChanged(String check, Kind kind) {
        keep(sides.candidate(), kind, records.of(kind, Course.WELL));
        sides.set(List.of(Role.CANDIDATE), Map.of("spark.sql.shuffle.partitions", "3"));
        assertThatThrownBy(() -> answerOf(check))
                .hasMessageContaining("A step changed the candidate after its last work");
    }

    @ParameterizedTest
    @EnumSource(Kind.class)
    void anExpectedErrorIsOneThatEndedTheWork(Kind kind) {
        WorkRecord well = records.of(kind, Course.WELL);
        QueryError error = QueryError.logged("A query", "[DIVIDE_BY_ZERO] Division by zero.");
        for (boolean caught : List.of(true, false)) {
            keep(
                    sides.candidate(),
                    kind,
                    WorkRecord.of(
                            well.engine(),
                            "work",
                            List.of(new Execution("work", 1, error, List.of(), Optional::empty, caught)),
                            well.output()));
            assertThat(answerOf("fails")).isEqualTo(caught ? "FAILS" : "HOLDS");
        }
    }

    @Test
    void theReferenceCannotVouchForTheCandidatesExecutors() {
        keep(sides.reference(), Kind.APPLICATION, records.of(Kind.APPLICATION, Course.WELL));
        keep(sides.candidate(), Kind.APPLICATION, records.of(Kind.APPLICATION, Course.UNSEEN));
        assertThat(answerOf("none lost")).isEqualTo("PARTIAL_LOG");
    }

    @Test
    void aSpillThatWasNotMeasuredIsNotZero() {
        keep(sides.candidate(), Kind.QUERY, records.of(Kind.QUERY, Course.UNSEEN));
        keep(sides.candidate(), Kind.APPLICATION, records.of(Kind.APPLICATION, Course.WELL));
        assertThat(answerOf("spill")).isEqualTo("NO_SOURCE");

        keep(sides.candidate(), Kind.APPLICATION, records.of(Kind.APPLICATION, Course.BADLY));
        assertThat(answerOf("spill")).as("what was seen is already too much").isEqualTo("FAILS");
    }

    @Test
    void workFromBeforeAChangeIsLeftOutOfATotal() {
        keep(sides.candidate(), Kind.APPLICATION, records.of(Kind.APPLICATION, Course.BADLY));
        sides.set(List.of(Role.CANDIDATE), Map.of("spark.executor.memory", "4g"));
        keep(
                sides.candidate(),
                Kind.APPLICATION,
                WorkRecord.of(sides.candidate().engine(), "job.py", List.of(), Output.NO_COLUMNS)
                        .withResources(records.of(Kind.APPLICATION, Course.WELL).resources()));
        assertThat(answerOf("spill")).isEqualTo("HOLDS");
    }

    private static void keep(Side side, Kind kind, WorkRecord record) {
        if (kind == Kind.EVENT_LOG) {
            side.become(record, List.of());
        } else {
            side.history().keep(Attempt.of(side, record));
        }
    }

    /** The outcome of the check's last answer, or the reason of its gap. */
    private String answerOf(String check) {
        try {
            CHECKS.get(check).accept(parts);
        } catch (CheckFailed failed) {
            return "FAILS";
        }
        List<Finding> answers =
                parts.state().findings().all().stream().filter(Finding::check).toList();
        Finding last = answers.get(answers.size() - 1);
        return last.outcome() == Outcome.NOT_VERIFIED
                ? last.evidence(Gap.class).map(gap -> gap.gap().name()).orElse(last.summary())
                : last.outcome().name();
    }
}
