package io.sparkassay.data.generate;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.data.analysed.AnalysedPlan;
import io.sparkassay.data.analysed.Node;
import io.sparkassay.data.generate.Case.Twist;
import io.sparkassay.data.generate.Values.Special;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The plans are written as Spark prints them. */
class GeneratorTest {
    private static final String ORDERS = "View (`orders`, [id#1L, buyer#2L, status#3, quantity#4, shipped#5, box#6])";
    private static final String BUYERS = "View (`buyers`, [id#7L, country#8])";
    private static final int BUYER = 1;
    private static final int STATUS = 2;
    private static final int QUANTITY = 3;
    private static final Map<String, TableShape> TABLES = Map.of(
            "orders",
            table(
                    "orders",
                    "id BIGINT NOT NULL, buyer BIGINT, status STRING, quantity INT, shipped DATE, box STRUCT<side: INT NOT NULL, tags: ARRAY<VARCHAR(3)>>"),
            "buyers",
            table("buyers", "id BIGINT NOT NULL, country CHAR(2)"));

    private static TableShape table(String name, String columns) {
        return new TableShape(name, name, List.of(StructType.fromDDL(columns).fields()));
    }

    private static Node plan(String tree, String... literals) {
        return AnalysedPlan.read(
                        "== Analyzed Logical Plan ==\nschema\n" + tree.strip() + "\n\n== Optimized Logical Plan ==",
                        TABLES.keySet(),
                        List.of(literals))
                .orElseThrow();
    }

    private static Generator of(String tree, String... literals) {
        return new Generator(plan(tree, literals), new Generator.Inputs(TABLES, Map.of(), Map.of(), false));
    }

    private static List<Object> cells(List<Case> cases, String table, int column) {
        return Case.rowsOf(cases).stream()
                .filter(row -> row.table().equals(table))
                .map(row -> row.cells().get(column))
                .toList();
    }

    private static List<Case> twisted(Generator generator, String column, String kind) {
        return generator.edges().stream()
                .filter(each -> each.twist()
                        .filter(twist ->
                                twist.column().equals(column) && twist.kind().equals(kind))
                        .isPresent())
                .toList();
    }

    @Test
    void anEdgeCaseGetsThroughAJoinAFilterAndABranch() {
        Generator generator = of("""
                Project [CASE WHEN (status#3 = vo id, (x)) THEN (10 / quantity#4) ELSE 0 END AS each#9]
                +- Filter (country#8 = PT)
                   +- Join Inner, (buyer#2L = id#7L)
                      :- %s
                      +- %s
                """.formatted(ORDERS, BUYERS), "vo id, (x)", "PT");

        assertThat(twisted(generator, "orders.quantity", "zero")).anySatisfy(zero -> {
            assertThat(cells(List.of(zero), "orders", STATUS)).containsExactly("vo id, (x)");
            assertThat(cells(List.of(zero), "orders", QUANTITY)).containsExactly(BigDecimal.ZERO);
            assertThat(cells(List.of(zero), "buyers", 1)).containsExactly("PT");
            assertThat(cells(List.of(zero), "buyers", 0)).isEqualTo(cells(List.of(zero), "orders", BUYER));
        });
        assertThat(cells(generator.ordinary(), "buyers", 0)).doesNotHaveDuplicates();
        assertThat(generator.unreached()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            status#3 LIKE A%b_;                                                    A.*b.
            RLIKE(status#3, ^[x-z]+-\\d{2}$);                                      [x-z]+-\\d\\d
            status#3 IN (paid,sent);                                               paid|sent
            (substr(status#3, 2, 2) = zz);                                         .zz.*
            (split(status#3, @, -1)[1] = host);                                    \\w+@host
            (cast(status#3 as int) > 40);                                          [4-9]\\d
            (year(to_date(status#3, Some(dd/MM/yyyy), Some(UTC), false)) = 2001);  \\d\\d/\\d\\d/2001
            (get_json_object(status#3, $.a.b) = on);                               \\{"a":\\{"b":"on"}}
            """)
    void ordinaryTextHasTheFormThatTheQueryAsksFor(String condition, String form) {
        Generator generator = of("Filter " + condition + "\n+- " + ORDERS);

        assertThat(cells(generator.ordinary(), "orders", STATUS))
                .isNotEmpty()
                .allSatisfy(text -> assertThat((String) text).matches(form));
    }

    @Test
    void aDateLiesBetweenComputedBounds() {
        Generator generator = of(
                "Filter between(shipped#5, cast(2000-03-11 as date), date_add(cast(2000-03-11 as date), extractansiintervaldays(INTERVAL '3' DAY)))\n+- "
                        + ORDERS);

        assertThat(cells(generator.ordinary(), "orders", 4))
                .isNotEmpty()
                .allSatisfy(day -> assertThat((LocalDate) day).isBetween("2000-03-11", "2000-03-14"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            between(quantity#4, 1, (1 + 3)); 0
            (crc32(status#3) > 5);           1
            """)
    void aConditionThatOnlySparkCanWorkOutIsKnownAsAGuess(String condition, int guesses) {
        assertThat(of("Filter " + condition + "\n+- " + ORDERS).guessed()).hasSize(guesses);
    }

    @Test
    void aColumnThatIsPrintedWithTheIdOfAnotherUseOfItsTableIsStillKnown() {
        Generator generator = of("Project [id#1L]\n+- Filter between(quantity#94, 500, 502)\n   +- " + ORDERS);

        assertThat(cells(generator.ordinary(), "orders", QUANTITY))
                .isNotEmpty()
                .allSatisfy(quantity ->
                        assertThat(((BigDecimal) quantity).intValue()).isBetween(500, 502));
    }

    @Test
    void oneRowAlonePassesTheFilterOfSubqueriesThatMustGiveOneValue() {
        String subquery = """
                :  +- Project [(buyer#2L + %d) AS b#2%1$dL]
                :     +- Filter (quantity#4 < 12)
                :        +- %s
                """;
        Generator generator = of("Filter ((id#1L > scalar-subquery#30 []) AND (id#1L < scalar-subquery#31 []))\n"
                + subquery.formatted(1, ORDERS) + subquery.formatted(9, ORDERS) + "+- " + ORDERS);

        assertThat(cells(generator.ordinary(), "orders", QUANTITY))
                .hasSizeGreaterThan(10)
                .filteredOn(quantity -> quantity instanceof BigDecimal number && number.intValue() < 12)
                .hasSize(1);
    }

    @Test
    void aGroupIsAsLargeAsItsHavingNeeds() {
        Generator generator = of("""
                Filter (n#9L >= cast(10 as bigint))
                +- Aggregate [buyer#2L], [buyer#2L, count(1) AS n#9L]
                   +- %s
                """.formatted(ORDERS));

        assertThat(generator.ordinary())
                .isNotEmpty()
                .allSatisfy(group -> assertThat(cells(List.of(group), "orders", BUYER))
                        .hasSizeGreaterThanOrEqualTo(10)
                        .containsOnly(cells(List.of(group), "orders", BUYER).get(0)));
    }

    @Test
    void aComputedDivisorIsMadeZeroAndCounted() {
        Generator generator = of("Project [(7 % ((quantity#4 * 2) - 74)) AS rest#9]\n+- " + ORDERS);

        assertThat(twisted(generator, "orders.quantity", "a value that makes a divisor zero"))
                .singleElement()
                .extracting(each -> each.twist().orElseThrow())
                .extracting(Twist::value, Twist::counted)
                .containsExactly("37", "((quantity * 2) - 74) = 0");
    }

    @Test
    void notNullAndLengthsHoldInNestedTypes() {
        Generator generator = of("Project [id#1L, box#6]\n+- " + ORDERS);
        List<Case> all = Stream.concat(generator.ordinary().stream(), generator.edges().stream())
                .toList();

        assertThat(cells(all, "orders", 0)).doesNotContain(Special.NULL);
        assertThat(twisted(generator, "orders.box.tags", "an empty array")).hasSize(1);
        assertThat(cells(all, "orders", 5).stream()
                        .filter(Map.class::isInstance)
                        .map(Map.class::cast))
                .isNotEmpty()
                .allSatisfy(box -> {
                    assertThat(box.get("side")).isInstanceOf(BigDecimal.class);
                    assertThat(box.get("tags") instanceof List<?> tags ? tags : List.of())
                            .noneMatch(tag -> tag instanceof String text && text.codePointCount(0, text.length()) > 3);
                });
    }

    @Test
    void noRowBreaksAGuaranteeAndTheBranchThatItRulesOutIsNamed() {
        Node query = plan("Project [if ((quantity#4 < 0)) abs(quantity#4) else quantity#4 AS n#9]\n+- " + ORDERS);
        Node guarantee = plan("Filter (quantity#4 > 20)\n+- " + ORDERS);
        Generator generator =
                new Generator(query, new Generator.Inputs(TABLES, Map.of("orders", guarantee), Map.of(), false));

        assertThat(Stream.of(generator.ordinary(), generator.edges())
                        .flatMap(cases -> cells(cases, "orders", QUANTITY).stream()))
                .isNotEmpty()
                .allSatisfy(quantity -> assertThat((BigDecimal) quantity).isGreaterThan(BigDecimal.valueOf(20)));
        assertThat(generator.unreached()).containsExactly("abs(quantity)");
    }

    @Test
    void generatedKeysJoinTheRowsThatATableAlreadyHas() {
        Node join = plan("Join Inner, (buyer#2L = id#7L)\n:- " + ORDERS + "\n+- " + BUYERS);
        Map<String, List<List<String>>> given = Map.of("buyers", List.of(Arrays.asList("9001", null)));

        List<Case> cases = new Generator(join, new Generator.Inputs(TABLES, Map.of(), given, true)).ordinary();

        assertThat(cells(cases, "orders", BUYER)).isNotEmpty().containsOnly(BigDecimal.valueOf(9001));
        assertThat(cells(cases, "buyers", 0)).isEmpty();
    }

    @Test
    void theSamePlanGivesTheSameRows() {
        String tree = "Filter (quantity#4 > 3)\n+- " + ORDERS;

        assertThat(Case.rowsOf(of(tree).edges())).isNotEmpty().isEqualTo(Case.rowsOf(of(tree).edges()));
    }

    @Test
    void anExpressionThatCannotBeReadStillHasItsColumnsVaried() {
        Generator generator = of("Project [odd(quantity#4 ?? [) AS a#9, status#3]\n+- " + ORDERS);

        assertThat(twisted(generator, "orders.quantity", "zero")).isNotEmpty();
        assertThat(twisted(generator, "orders.status", "empty text")).isNotEmpty();
    }

    @Test
    void notNullIsTakenFromTheDefinitionSinceTheCatalogForgetsIt() {
        TableShape shape = TableShape.of(
                "t",
                "t",
                StructType.fromDDL("a INT, m MAP<STRING, INT>, s STRUCT<x: INT, y: INT>, d DECIMAL(5, 2), e INT"),
                Optional.of(
                        "CREATE TABLE t (a INT NOT NULL, m MAP<STRING, INT>, s STRUCT<x: INT NOT NULL, y: INT>,"
                                + " d DECIMAL(5, 2) DEFAULT 1 NOT NULL, e INT COMMENT 'NOT NULL') USING parquet PARTITIONED BY (e)"));

        assertThat(shape.fields())
                .extracting(field -> field.nullable())
                .containsExactly(false, true, true, false, true);
        assertThat(((StructType) shape.field(2).dataType()).fields())
                .extracting(field -> field.nullable())
                .containsExactly(false, true);
    }
}
