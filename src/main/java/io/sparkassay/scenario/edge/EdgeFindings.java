package io.sparkassay.scenario.edge;

import io.sparkassay.cause.Reproducer;
import io.sparkassay.compare.BehaviourChange;
import io.sparkassay.compare.BehaviourFindings;
import io.sparkassay.compare.ComparisonFindings;
import io.sparkassay.config.Role;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Sql;
import io.sparkassay.connect.Token;
import io.sparkassay.data.generate.Case;
import io.sparkassay.data.generate.Case.Step;
import io.sparkassay.data.generate.Case.Twist;
import io.sparkassay.data.generate.RowsSql;
import io.sparkassay.data.generate.TableShape;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Evidence;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Words;
import io.sparkassay.scenario.edge.Sieve.Difference;
import io.sparkassay.scenario.rerun.Disagreement;
import io.sparkassay.scenario.side.Attempt;
import io.sparkassay.work.Workspace;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Tells each difference on edge cases: the column and value, what each side did, the cause, a reproducer, and a query for production.
 *
 * @param settle accepts a difference, or looks for its cause
 * @param allowed whether a case keeps the scenario's guarantees
 */
record EdgeFindings(
        SideTrials trials, BiFunction<Finding, Disagreement, List<Finding>> settle, Predicate<Case> allowed) {
    private static final int MOST_KINDS = 3;
    private static final int MOST_SUSPECTS = 12;
    private static final int LONGEST_VALUE = 40;

    /** @param countedBy queries that count such rows in production */
    record EdgeDifference(List<String> columns, List<String> kinds, List<String> countedBy) implements Evidence {}

    /** The difference, and then its cause if one was looked for. */
    List<Finding> of(Difference difference, List<Case> edges) {
        List<Twist> twists = difference.twists();
        List<String> columns = twists.isEmpty()
                ? culprit(edges).stream().toList()
                : twists.stream().map(Twist::column).distinct().toList();
        List<String> counts = counts(difference);
        List<Block> reproducer = reproducer(difference);
        Disagreement work = trials.on(difference.cases());
        Finding plain = plain(work);
        String summary = opening(difference, columns) + ". " + plain.summary()
                + (difference.needsWidest() ? " It takes the limits of a 64-bit number, so it fails nothing." : "")
                + counts.stream()
                        .map(query -> "\nCount such rows in production: " + query)
                        .collect(Collectors.joining());
        List<Block> blocks = new ArrayList<>(plain.blocks());
        counts.forEach(query -> blocks.add(new Block.Code("Count such rows in production", query)));
        blocks.addAll(reproducer);
        EdgeDifference evidence = new EdgeDifference(
                columns, twists.stream().map(Twist::kind).distinct().toList(), counts);
        if (difference.needsWidest()) {
            return List.of(
                    Finding.of(Topic.RESULTS, Outcome.CAVEAT, summary, evidence).showing(blocks));
        }
        Finding found = plain.restated(Outcome.FAILS, summary).with(evidence).showing(blocks);
        return settle.apply(found, work);
    }

    private static String opening(Difference difference, List<String> columns) {
        if (difference.twists().isEmpty()) {
            return "The sides differ on ordinary generated rows"
                    + columns.stream()
                            .map(column -> ", unless " + column + " is null")
                            .collect(Collectors.joining());
        }
        Map<String, Map<String, String>> kinds = new LinkedHashMap<>();
        difference
                .twists()
                .forEach(twist -> kinds.computeIfAbsent(twist.column(), unused -> new LinkedHashMap<>())
                        .putIfAbsent(twist.kind(), twist.value()));
        return "The sides differ where "
                + kinds.entrySet().stream()
                        .map(column -> column.getKey() + " is "
                                + column.getValue().entrySet().stream()
                                        .limit(MOST_KINDS)
                                        .map(kind -> kind.getKey()
                                                + (List.of("null", "zero", "NaN", "true", "false")
                                                                .contains(kind.getKey())
                                                        ? ""
                                                        : " (" + Words.shorten(kind.getValue(), LONGEST_VALUE) + ")"))
                                        .collect(Collectors.joining(" or ")))
                        .collect(Collectors.joining(", and in another row "));
    }

    /** Where ordinary rows differ, a column whose null ends the difference is the one that the query stumbles over. */
    private Optional<String> culprit(List<Case> edges) {
        return edges.stream()
                .filter(each -> each.twist()
                        .filter(twist -> twist.kind().equals("null"))
                        .isPresent())
                .limit(MOST_SUSPECTS)
                .filter(each -> trials.outcome(List.of(each), true).equals(Sieve.MATCH)
                        && trials.on(List.of(each))
                                .comparison()
                                .filter(compared -> compared.reference().rows() > 0)
                                .isPresent())
                .flatMap(each -> each.twist().stream())
                .map(Twist::column)
                .findFirst();
    }

    private Finding plain(Disagreement work) {
        if (work.comparison().isPresent()) {
            return ComparisonFindings.of(work.comparison().get());
        }
        boolean ofReference = work.reference().record().error().isPresent();
        Attempt failed = ofReference ? work.reference() : work.candidate();
        Attempt other = ofReference ? work.candidate() : work.reference();
        return BehaviourFindings.changed(BehaviourChange.of(
                ofReference ? Role.REFERENCE : Role.CANDIDATE,
                failed.record().error().orElseThrow(),
                other.record().result(),
                work.reference().side().session(),
                work.candidate().side().session()));
    }

    private List<String> counts(Difference difference) {
        Map<String, List<String>> byTable = new LinkedHashMap<>();
        for (Twist twist : difference.twists()) {
            byTable.computeIfAbsent(twist.table().name(), unused -> new ArrayList<>())
                    .add(difference.cases().size() == 1 ? widened(twist, difference.outcome()) : twist.counted());
        }
        return byTable.entrySet().stream()
                .map(table -> {
                    List<String> tests = table.getValue().stream().distinct().toList();
                    return "SELECT count(*) FROM " + table.getKey() + " WHERE "
                            + tests.stream()
                                    .map(test -> tests.size() > 1 && test.contains(" AND ") ? "(" + test + ")" : test)
                                    .collect(Collectors.joining(" OR "));
                })
                .toList();
    }

    /** Trouble starts well before a type's limit, so the count takes in all beyond the last value that was seen to be safe. */
    private String widened(Twist twist, String outcome) {
        String counted = twist.milder().isEmpty()
                ? twist.counted()
                : twist.milder().get(0).get().beyond();
        int safe = 0;
        int unsafe = twist.milder().size();
        while (unsafe - safe > 1) {
            int middle = (safe + unsafe) / 2;
            Step step = twist.milder().get(middle).get();
            if (allowed.test(step.rows())
                    && !trials.outcome(List.of(step.rows()), true).equals(outcome)) {
                safe = middle;
                counted = step.beyond();
            } else {
                unsafe = middle;
            }
        }
        return counted;
    }

    /** Its rows are literals, which also shows that the difference does not come from the way in which they were loaded. */
    private List<Block> reproducer(Difference difference) {
        Reading reading = trials.reference.reading();
        if (!reading.query().equals(trials.candidate.reading().query())) {
            return List.of();
        }
        Set<String> named = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        named.addAll(reading.words(Token.Kind.WORD, Token.Kind.QUOTED_NAME));
        List<String> tables = new ArrayList<>();
        if (trials.stored) {
            new TreeMap<>(Sandbox.ANY_DATE).forEach((key, value) -> tables.add("SET " + key + "=" + value));
        }
        for (TableShape table : reading.tables().values()) {
            String rows =
                    RowsSql.spelledOut(table, Sandbox.rowsOf(table, Case.rowsOf(difference.cases())), named::contains);
            String copy = Workspace.PLACEHOLDER + "." + Sql.identifier(table.view() + "_rows");
            if (trials.stored) {
                tables.addAll(
                        List.of("DROP TABLE IF EXISTS " + copy, "CREATE TABLE " + copy + " USING parquet AS " + rows));
            }
            tables.add("CREATE OR REPLACE TEMPORARY VIEW " + Sql.identifier(table.view()) + " AS "
                    + (trials.stored ? "SELECT * FROM " + copy : rows));
        }
        if (!shows(tables, difference)) {
            return List.of(new Block.Text(
                    "Reproducer", "None is attached, since the same rows as literals did not show the difference."));
        }
        List<String> script = Stream.of(trials.candidate.settings(), tables, reading.views(), List.of(reading.query()))
                .flatMap(List::stream)
                .toList();
        List<Block> blocks = new ArrayList<>(List.of(new Block.Text(
                "Reproducer",
                "The reproducer was run on both sides and shows the difference. It holds "
                        + Words.rows(Case.rowsOf(difference.cases()).size()) + " and none of your data.")));
        blocks.addAll(Reproducer.files(
                String.join(";\n", script),
                trials.reference.side().engine(),
                trials.candidate.side().engine()));
        return blocks;
    }

    private boolean shows(List<String> tables, Difference difference) {
        try {
            return SideTrials.outcomeOf(
                            trials.compared(trials.reference.runAfter(tables), trials.candidate.runAfter(tables)))
                    .equals(difference.outcome());
        } catch (QueryError cannotBeSpelledOut) {
            return false;
        }
    }
}
