package io.sparkassay.compare.rows;

import static io.sparkassay.compare.rows.Rules.DEFAULT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparkassay.compare.explain.SchemaChanges;
import java.util.List;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;

class RulesTest {
    private static final StructType SCHEMA =
            StructType.fromDDL("id BIGINT, fare DOUBLE, share FLOAT, price DECIMAL(9, 2)");

    private static boolean matches(Rules rules, int column, Object reference, Object candidate) {
        Column resolved = ComparedColumns.of(SCHEMA, rules).columns().get(column);
        return ShapeAndFloats.ofCell(resolved, reference).matches(ShapeAndFloats.ofCell(resolved, candidate));
    }

    @Test
    void eachFloatTypeHasItsOwnDefaultAndBothHaveAFloor() {
        assertThat(matches(DEFAULT, 1, 1.0, 1 + 0.9e-9)).isTrue();
        assertThat(matches(DEFAULT, 1, 1.0, 1 + 1.1e-9)).isFalse();
        assertThat(matches(DEFAULT, 2, 1f, 1.000009f)).isTrue();
        assertThat(matches(DEFAULT, 2, 1f, 1.000011f)).isFalse();
        assertThat(matches(DEFAULT, 1, 0.0, 0.9e-12)).isTrue();
        assertThat(matches(DEFAULT, 1, 0.0, 1.1e-12)).isFalse();
    }

    @Test
    void anAmountAllowsExactlyThatMuchDespiteBinaryRounding() {
        Rules cent = DEFAULT.withinAmount("FARE", 0.01);

        assertThat(matches(cent, 1, 1.78, 1.77)).isTrue();
        assertThat(matches(cent, 1, 1.78, 1.7699)).isFalse();
        assertThat(matches(cent, 2, 1.78f, 1.775f)).isFalse();
    }

    @Test
    void aColumnsToleranceWinsOverTheStepsAndIntegersHaveNone() {
        Rules rules = DEFAULT.withinPercent("fare", 0.1).withinPercent(5);

        assertThat(matches(rules, 1, 100.0, 101.0)).isFalse();
        assertThat(matches(rules, 2, 100f, 101f)).isTrue();
        assertThat(matches(rules, 0, 100L, 101L)).isFalse();
    }

    @Test
    void aKeyIsExactEvenIfItIsAFloat() {
        Rules keyed = DEFAULT.keyedBy(List.of("fare"));

        assertThat(matches(keyed, 1, 0.3, 0.1 + 0.2)).isFalse();
        assertThat(matches(keyed, 1, 0.0, -0.0)).isTrue();
    }

    @Test
    void aRuleThatWouldDoNothingIsRefused() {
        assertThatThrownBy(() -> ComparedColumns.check(DEFAULT.ignoring(List.of("fair")), SCHEMA, SCHEMA))
                .hasMessage(
                        "The results have no column \"fair\". They have id, fare, share, price. Did you mean \"fare\"?");
        assertThatThrownBy(() -> ComparedColumns.check(DEFAULT.withinAmount("id", 1), SCHEMA, SCHEMA))
                .hasMessageContaining("\"id\" is BIGINT, and only DECIMAL columns and FLOAT and DOUBLE values may");
        assertThatThrownBy(() ->
                        ComparedColumns.check(DEFAULT.ignoring(List.of("id")).keyedBy(List.of("ID")), SCHEMA, SCHEMA))
                .hasMessageContaining("has two rules");
    }

    @Test
    void twoTolerancesForOneColumnAreRefusedUnlessTheyAreTheSame() {
        Rules rules = DEFAULT.withinPercent("fare", 1);

        assertThat(rules.withinPercent("FARE", 1)).isEqualTo(rules);
        assertThatThrownBy(() -> rules.withinAmount("Fare", 5))
                .hasMessage("The column \"Fare\" has two tolerances, 1% and 5 absolute. Keep one.");
    }

    @Test
    void theQuerysOrderDoesNotLoosenAnExactOne() {
        assertThat(DEFAULT.inOrder().asQueryOrders().phrases()).containsExactly("in order");
    }

    @Test
    void aRuleThatWouldLetAnythingPassIsRefused() {
        assertThatThrownBy(() -> Tolerance.relative(1)).hasMessageContaining("less than 100%");
        assertThatThrownBy(() -> Tolerance.relative(-0.01)).hasMessageContaining("at least 0%");
        assertThatThrownBy(() -> DEFAULT.withinPercent(100)).hasMessageContaining("less than 100%");
        assertThatThrownBy(() -> DEFAULT.withinAmount("fare", -1)).hasMessageContaining("0 or more");
        assertThatThrownBy(() -> ComparedColumns.of(SCHEMA, DEFAULT.ignoring(List.of(SCHEMA.fieldNames()))))
                .hasMessageContaining("Every column is ignored");
    }

    @Test
    void schemaChangesNameEachColumnAndIgnoreNullability() {
        assertThat(changes("a INT NOT NULL, s STRUCT<x: INT NOT NULL>", "a INT, s STRUCT<x: INT>"))
                .isEmpty();
        assertThat(changes("a INT, b INT", "b INT, a INT"))
                .containsExactly("The columns are in another order: a, b on the reference and b, a on the candidate.");
        assertThat(changes("s STRUCT<x: INT>, b INT", "s STRUCT<y: INT>, B DATE"))
                .containsExactly(
                        "The column \"s\" is STRUCT<x: INT> on the reference and STRUCT<y: INT> on the candidate.",
                        "Only the reference has the column \"b\" (INT).",
                        "Only the candidate has the column \"B\" (DATE).");
    }

    private static List<String> changes(String reference, String candidate) {
        return SchemaChanges.between(
                ComparedColumns.of(StructType.fromDDL(reference), DEFAULT).columns(),
                ComparedColumns.of(StructType.fromDDL(candidate), DEFAULT).columns());
    }
}
