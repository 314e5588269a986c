package io.sparkassay.report;

import io.sparkassay.compare.BehaviourChange;
import io.sparkassay.compare.BehaviourChange.Setting;
import io.sparkassay.config.Role;
import io.sparkassay.config.Secrets;
import io.sparkassay.connect.QueryError;
import io.sparkassay.finding.Block;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Words;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Findings about queries that fail. */
public final class BehaviourFindings {
    private static final int LONGEST_REASON = 160;

    private BehaviourFindings() {}

    public static Finding changed(BehaviourChange change) {
        String summary = "The behaviour changed: the " + change.failed() + " failed with " + name(change.error())
                + " where the " + change.failed().other() + " returned "
                + DifferenceBlocks.rows(change.rowsOfTheOther()) + "."
                + change.settings().stream()
                        .filter(Setting::differs)
                        .findFirst()
                        .map(setting -> " " + setting.key() + " is " + setting.reference() + " on the reference and "
                                + setting.candidate() + " on the candidate.")
                        .orElse("");
        Map<String, Object> data = data(change.failed(), change.error());
        List<Block> blocks = new ArrayList<>(List.of(message(change.failed(), change.error())));
        if (!change.settings().isEmpty()) {
            data.put("settings", change.settings().stream().map(Setting::key).toList());
            blocks.add(new Block.Table(
                    "Settings that may be the cause",
                    List.of("setting", "reference", "candidate"),
                    change.settings().stream()
                            .map(setting -> List.of(setting.key(), setting.reference(), setting.candidate()))
                            .toList()));
        }
        return new Finding(Topic.BEHAVIOUR, Outcome.FAILS, summary, data, blocks);
    }

    public static Finding failed(Role role, String expected, QueryError error, boolean asExpected) {
        Map<String, Object> data = data(role, error);
        data.put("expected", expected);
        String summary = asExpected
                ? "The " + role + " fails with " + expected + ", as expected."
                : "The " + role + " should fail with " + expected + ", but it failed with " + name(error) + ".";
        return new Finding(
                Topic.BEHAVIOUR,
                asExpected ? Outcome.HOLDS : Outcome.FAILS,
                summary,
                data,
                List.of(message(role, error)));
    }

    public static Finding didNotFail(Role role, String expected, long rows) {
        return new Finding(
                Topic.BEHAVIOUR,
                Outcome.FAILS,
                "The " + role + " should fail with " + expected + ", but it returned " + DifferenceBlocks.rows(rows)
                        + ".",
                Map.of("role", role.toString(), "expected", expected),
                List.of());
    }

    private static Map<String, Object> data(Role role, QueryError error) {
        Map<String, Object> data = new LinkedHashMap<>();
        data.put("role", role.toString());
        error.errorClass().ifPresent(name -> data.put("errorClass", name));
        data.put("message", Secrets.hide(error.sparkMessage()));
        return data;
    }

    private static Block message(Role role, QueryError error) {
        return new Block.Code("The " + role + "'s error", Secrets.hide(error.sparkMessage()));
    }

    private static String name(QueryError error) {
        return error.errorClass()
                .orElseGet(() -> "\"" + Words.shorten(Secrets.hide(error.sparkMessage()), LONGEST_REASON) + "\"");
    }
}
