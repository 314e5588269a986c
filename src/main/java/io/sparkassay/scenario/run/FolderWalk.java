package io.sparkassay.scenario.run;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Progress;
import io.sparkassay.config.Shard;
import io.sparkassay.config.Unavailable;
import io.sparkassay.connect.Statement;
import io.sparkassay.data.SqlFiles;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.FolderClaim;
import io.sparkassay.finding.Gap;
import io.sparkassay.finding.Lack;
import io.sparkassay.finding.Screening;
import io.sparkassay.finding.Words;
import io.sparkassay.scenario.Closers;
import io.sparkassay.scenario.Findings;
import io.sparkassay.scenario.Health;
import io.sparkassay.scenario.Ledger;
import io.sparkassay.scenario.Ledger.FileResult;
import io.sparkassay.scenario.ScenarioState;
import io.sparkassay.scenario.TimeLimit;
import io.sparkassay.scenario.accept.Acceptances;
import io.sparkassay.scenario.side.FileScope;
import io.sparkassay.scenario.side.SharedWrites;
import io.sparkassay.scenario.side.Side;
import io.sparkassay.scenario.side.Sides;
import io.sparkassay.scenario.side.Statements;
import io.sparkassay.scenario.side.Tables;
import io.sparkassay.scenario.side.Variables;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Takes a check through this run's files of a folder. No file's fault stops another, and whatever ends the walk, the
 * files that were finished keep their results.
 */
public final class FolderWalk {
    private static final Duration PROGRESS_EVERY = Duration.ofSeconds(10);

    private final ScenarioState scenario;
    private final Findings findings;
    private final Sides sides;
    private final Variables variables;
    private final Tables tables;
    private final Acceptances acceptances;

    /** What is done with a file's statements, once the sides are ready for them. */
    interface FileCheck {
        void apply(SqlFiles.SqlFile file, List<Statement> statements, Screening screening);
    }

    /**
     * What a step does with the files.
     *
     * @param makeRoom moves a side to where a file's statements can do no harm
     * @param lookAhead is shown the next files, of which the first is about to be checked
     */
    record Work(
            FolderClaim claim,
            List<Side> sides,
            BiConsumer<Statements, List<Statement>> makeRoom,
            Consumer<List<SqlFiles.SqlFile>> lookAhead,
            FileCheck check) {}

    public FolderWalk(
            ScenarioState scenario, Sides sides, Variables variables, Tables tables, Acceptances acceptances) {
        this.scenario = scenario;
        this.findings = scenario.findings();
        this.sides = sides;
        this.variables = variables;
        this.tables = tables;
        this.acceptances = acceptances;
    }

    /** Answers the step. */
    void check(String pattern, List<SqlFiles.SqlFile> found, Work work) {
        Screening screening = work.claim().screening();
        boolean isShard = scenario.options().shard() != null;
        UnaryOperator<List<Finding>> marked = details -> isShard ? FolderClaim.OfAShard.all(details) : details;
        try {
            if (!walk(found.stream().filter(file -> !tables.defines(file)).toList(), work, screening) && !isShard) {
                throw SqlFiles.noSql(pattern);
            }
        } catch (RuntimeException e) {
            marked.apply(screening.unfinished()).forEach(findings::add);
            throw e;
        }
        Finding total =
                isShard ? work.claim().totalOfAShard(screening) : work.claim().total(screening);
        findings.checkWithDetails(total, marked.apply(screening.details(total)));
    }

    /** Returns whether any file holds SQL. */
    private boolean walk(List<SqlFiles.SqlFile> files, Work work, Screening screening) {
        if (files.isEmpty()) {
            return false;
        }
        Ledger.Folder ledger =
                scenario.ledger().open(findings.line(), work.claim(), files, surroundings(files, work.sides()));
        Shard shard = Objects.requireNonNullElse(scenario.options().shard(), new Shard(1, 1));
        List<Integer> places =
                IntStream.range(0, files.size()).filter(shard::has).boxed().toList();
        Map<Integer, FileResult> carried = new HashMap<>();
        places.forEach(place -> ledger.passedBefore(
                        place, earlier -> acceptances.stillAccept(earlier.part().findings()))
                .ifPresent(earlier -> carried.put(place, earlier)));
        Deque<SqlFiles.SqlFile> waiting = places.stream()
                .filter(place -> !carried.containsKey(place))
                .map(files::get)
                .collect(Collectors.toCollection(ArrayDeque::new));
        Instant said = Instant.now();
        boolean anySql = false;
        int done = 0;
        for (int place : places) {
            try {
                FileResult result = carried.get(place);
                if (result == null) {
                    lookAhead(
                            waiting.stream()
                                    .limit(scenario.options().parallel())
                                    .toList(),
                            work);
                    result = judge(waiting.remove(), work);
                    ledger.keep(place, result);
                } else {
                    takeOver(result);
                }
                screening.add(result.part());
                anySql |= result.hasSql();
            } catch (AssayException e) {
                throw new AssayException(
                        e.kind(),
                        e.getMessage() + "\nThat was at " + files.get(place).name() + ", after " + done + " of "
                                + Words.count(places.size(), "file")
                                + ". Their results are kept, and --failed goes on from there.",
                        e);
            }
            done++;
            if (Instant.now().isAfter(said.plus(PROGRESS_EVERY))) {
                Progress.say(done + " of " + places.size() + " files");
                said = Instant.now();
            }
        }
        return anySql;
    }

    /** What the sides turned out to be, and the folder's changes wherever those may outlive their file. */
    private static String surroundings(List<SqlFiles.SqlFile> files, List<Side> which) {
        boolean standAlone = which.stream()
                .map(Side::statements)
                .allMatch(each -> each.ownsCatalog() && each.canRepeat(each.footprint()));
        return Stream.concat(
                        which.stream()
                                .map(side -> side.engine().label() + " "
                                        + side.planningConnection().session().version()),
                        files.stream().filter(file -> !standAlone).flatMap(FolderWalk::changesIn))
                .collect(Collectors.joining("\n"));
    }

    private static Stream<String> changesIn(SqlFiles.SqlFile file) {
        try {
            return file.runnable().stream()
                    .filter(statement -> statement.effect() != Statement.Effect.NONE)
                    .map(Statement::text);
        } catch (AssayException neverRun) {
            return Stream.empty();
        }
    }

    private void takeOver(FileResult earlier) {
        Set<String> known = findings.all().stream().map(Finding::summary).collect(Collectors.toSet());
        earlier.notes().stream().filter(note -> !known.contains(note.summary())).forEach(findings::add);
        earlier.part().queries().forEach(query -> acceptances.noteMatch(query.name()));
    }

    /** Work that is done ahead shares one file's time limit, so it is done only where the sides can outlive that. */
    private void lookAhead(List<SqlFiles.SqlFile> upcoming, Work work) {
        if (upcoming.size() > 1) {
            onOneFilesClock(work, canGoOn -> {
                if (canGoOn || scenario.limit().isOfTheWholeScenario()) {
                    work.lookAhead().accept(upcoming);
                }
                return true;
            });
        }
    }

    private FileResult judge(SqlFiles.SqlFile file, Work work) {
        int known = findings.all().size();
        Screening own = work.claim().screening();
        boolean hasSql = onOneFilesClock(work, canGoOn -> {
            try {
                return judgeInScope(file, work, own);
            } catch (AssayException e) {
                if (e.kind() != AssayException.Kind.TIME_OUT || !canGoOn) {
                    throw e;
                }
                own.addTimedOut(file.name(), String.valueOf(e.getMessage()));
                return true;
            }
        });
        List<Finding> notes = findings.all().stream()
                .skip(known)
                .filter(note -> note.topic() == Topic.DATA)
                .toList();
        return new FileResult(hasSql, own.asPart(), notes);
    }

    /**
     * The task is told whether the walk can go on if the limit is reached. The sides then need new sessions, in which
     * all that came before the folder is done again.
     */
    private <T> T onOneFilesClock(Work work, Function<Boolean, T> task) {
        TimeLimit limit = scenario.limit();
        Map<Side, Side.Mark> starts = work.sides().stream().collect(Collectors.toMap(side -> side, Side::mark));
        boolean canGoOn = !limit.isOfTheWholeScenario()
                && starts.entrySet().stream()
                        .allMatch(start -> start.getKey()
                                .statements()
                                .canRepeat(start.getValue().footprint()));
        return limit.forOneFile(() -> {
            T result = task.apply(canGoOn);
            boolean ended = limit.passed().isPresent()
                    || work.sides().stream().anyMatch(side -> side.keeper().wasInterrupted());
            if (canGoOn && ended) {
                // Both go first, so that a server which is still busy is replaced.
                sides.both().forEach(side -> side.keeper().disconnect());
                starts.forEach((side, start) -> side.rewind(start, true));
            }
            return result;
        });
    }

    /** A file that cannot be read or filled in is one failure. Returns whether it holds SQL. */
    private boolean judgeInScope(SqlFiles.SqlFile file, Work work, Screening screening) {
        Closers scopes = new Closers();
        boolean hasSql = true;
        try {
            List<Statement> statements = variables.fill(file.runnable());
            hasSql = !statements.isEmpty() || file.gap().isPresent();
            work.sides().forEach(side -> side.statements().vet(statements));
            new SharedWrites(sides).refuse(work.sides(), statements);
            work.sides().forEach(side -> work.makeRoom().accept(side.statements(), statements));
            work.sides().stream()
                    .map(side -> FileScope.open(side, statements))
                    .forEach(scope -> scopes.push(Closers.Turn.SIDES, health -> scope.close()));
            work.check().apply(file, statements, screening);
            file.gap().ifPresent(gap -> screening.add(file.name(), "", gap.finding(screening.topic())));
        } catch (Unavailable refused) {
            if (!Gap.isFor(refused, Gap.Reason.OUTSIDE_SHADOW)) {
                throw refused;
            }
            screening.add(file.name(), "", Lack.finding(Topic.RESULTS, refused));
        } catch (AssayException e) {
            if (e.kind() != AssayException.Kind.BAD_INPUT) {
                throw e;
            }
            screening.addRefused(
                    file.name(), "", String.valueOf(e.getMessage()), "The file cannot be used as it stands");
        }
        scopes.closeAll(Health.PASSED);
        return hasSql;
    }
}
