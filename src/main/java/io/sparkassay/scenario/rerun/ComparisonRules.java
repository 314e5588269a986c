package io.sparkassay.scenario.rerun;

import io.sparkassay.compare.rows.Rules;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The rules that a scenario's steps have given for comparing, and those under which it last compared. */
public final class ComparisonRules {
    private Rules given = Rules.DEFAULT;
    private @Nullable Rules askedOfResults;
    private @Nullable Rules askedOfOutputs;

    public void add(UnaryOperator<Rules> rule) {
        given = rule.apply(given);
    }

    public void add(List<String> columns, BiFunction<Rules, String, Rules> rule) {
        columns.forEach(column -> given = rule.apply(given, column));
    }

    public Rules given() {
        return given;
    }

    /** The scenario's rules with a step's own, under which results must from now on stay the same. */
    public Rules forResults(UnaryOperator<Rules> own) {
        askedOfResults = own.apply(given);
        return askedOfResults;
    }

    /** The scenario's rules with a step's own, under which outputs must from now on stay the same. */
    public Rules forOutputs(UnaryOperator<Rules> own) {
        askedOfOutputs = own.apply(given);
        return askedOfOutputs;
    }

    Optional<Rules> askedOfResults() {
        return Optional.ofNullable(askedOfResults);
    }

    Optional<Rules> askedOfOutputs() {
        return Optional.ofNullable(askedOfOutputs);
    }
}
