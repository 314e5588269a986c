package io.sparkassay.work.ml;

import io.sparkassay.connect.Sql;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A least-squares fit, with an intercept, on the rows of a table where no variable is null. */
public record Regression(String table, String label, List<String> features) {
    /** The features and then the label. */
    List<String> variables() {
        return Stream.concat(features.stream(), Stream.of(label)).toList();
    }

    /** The complete rows, with the variables as the DOUBLE columns v0, v1 and so on. */
    String rows() {
        List<String> variables = variables().stream().map(Sql::identifier).toList();
        return "SELECT "
                + IntStream.range(0, variables.size())
                        .mapToObj(i -> "CAST(" + variables.get(i) + " AS DOUBLE) AS v" + i)
                        .collect(Collectors.joining(", "))
                + "\n      FROM " + table + "\n      WHERE "
                + variables.stream().map(name -> name + " IS NOT NULL").collect(Collectors.joining(" AND "));
    }

    @Override
    public String toString() {
        return label + " on " + String.join(" and ", features);
    }
}
