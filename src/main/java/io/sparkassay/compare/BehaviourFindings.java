package io.sparkassay.compare;

import io.sparkassay.compare.BehaviourChange.Setting;
import io.sparkassay.config.Role;
import io.sparkassay.connect.QueryError;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Evidence;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Findings about queries that fail. */
public final class BehaviourFindings {
    private static final int LONGEST_REASON = 160;

    record Failure(Role role, @Nullable String errorClass, String message) implements Evidence {
        static Failure of(Role role, QueryError error) {
            return new Failure(role, error.errorClass().orElse(null), error.sparkMessage());
        }
    }

    record Suspected(List<String> settings) implements Evidence {}

    record Expected(Role role, String expected) implements Evidence {}

    private BehaviourFindings() {}

    public static Finding changed(BehaviourChange change) {
        String summary = "The behaviour changed: the " + change.failed() + " failed with " + name(change.error())
                + " where the " + change.failed().other() + " " + outcome(change.rowsOfTheOther()) + "."
                + change.error().advice();
        List<String> keys = change.settings().stream().map(Setting::key).toList();
        List<Block> blocks = new ArrayList<>(List.of(message(change.failed(), change.error())));
        if (!change.settings().isEmpty()) {

            blocks.add(new Block.Table(
                    "Settings that the error names or that differ, none of them tested",
                    List.of("setting", "reference", "candidate"),
                    change.settings().stream()
                            .map(setting -> List.of(setting.key(), setting.reference(), setting.candidate()))
                            .toList()));
        }
        return Finding.of(
                        Topic.BEHAVIOUR,
                        Outcome.FAILS,
                        summary,
                        Failure.of(change.failed(), change.error()),
                        new Suspected(keys))
                .showing(blocks);
    }

    public static Finding failed(Role role, String expected, QueryError error, boolean asExpected) {

        String summary = asExpected
                ? "The " + role + " fails with " + expected + ", as expected."
                : "The " + role + " should fail with " + expected + ", but it failed with " + name(error) + ".";
        return Finding.claim(
                        Topic.BEHAVIOUR, asExpected, summary, Failure.of(role, error), new Expected(role, expected))
                .showing(message(role, error));
    }

    public static Finding didNotFail(Role role, String expected, Optional<Result> result) {
        return Finding.of(
                Topic.BEHAVIOUR,
                Outcome.FAILS,
                "The " + role + " should fail with " + expected + ", but it " + outcome(result.map(Result::rows)) + ".",
                new Expected(role, expected));
    }

    private static String outcome(Optional<Long> rows) {
        return rows.map(count -> "returned " + Words.rows(count)).orElse("succeeded");
    }

    private static Block message(Role role, QueryError error) {
        return new Block.Code("The " + role + "'s error", error.sparkMessage());
    }

    private static String name(QueryError error) {
        return error.errorClass().orElseGet(() -> "\"" + Words.shorten(error.sparkMessage(), LONGEST_REASON) + "\"");
    }
}
