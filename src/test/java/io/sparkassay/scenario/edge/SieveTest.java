package io.sparkassay.scenario.edge;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.data.generate.Case;
import io.sparkassay.data.generate.Case.Tier;
import io.sparkassay.data.generate.Case.Twist;
import io.sparkassay.data.generate.Row;
import io.sparkassay.data.generate.TableShape;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SieveTest {
    private static final Case ORDINARY = new Case(rows("plain"), List.of(), Optional.empty());
    private static final List<Case> EDGES = Stream.of("a.zero", "a.null", "a.limit", "b.zero", "b.null", "b.widest")
            .map(SieveTest::edge)
            .toList();

    private final List<List<String>> runs = new ArrayList<>();

    private static List<Row> rows(String name) {
        return List.of(new Row(name, Map.of()));
    }

    private static Case edge(String name) {
        Tier tier = name.endsWith("widest") ? Tier.WIDEST : name.endsWith("limit") ? Tier.FAR : Tier.MILD;
        TableShape table = new TableShape("t", "t", List.of());
        return new Case(
                rows(name),
                List.of(),
                Optional.of(new Twist(
                        table, name.substring(0, 1), name, "", "", tier, name.endsWith("alone"), ORDINARY, List.of())));
    }

    private Sieve sifted(boolean steady, Function<List<String>, String> engines) {
        return sifted(EDGES, steady, engines);
    }

    private Sieve sifted(List<Case> edges, boolean steady, Function<List<String>, String> engines) {
        Sieve sieve = new Sieve(new Sieve.Trials() {
            @Override
            public String outcome(List<Case> cases, boolean exact) {
                runs.add(Case.rowsOf(cases).stream().map(Row::table).toList());
                return engines.apply(runs.get(runs.size() - 1));
            }

            @Override
            public boolean isSteady(List<Case> cases) {
                return steady;
            }
        });
        sieve.sift(List.of(ORDINARY), edges, 100);
        return sieve;
    }

    private static List<List<String>> found(Sieve sieve) {
        return sieve.differences().stream()
                .map(difference -> difference.twists().stream().map(Twist::kind).toList())
                .toList();
    }

    @Test
    void withoutADifferenceEachTierTakesOneRun() {
        assertThat(sifted(true, names -> Sieve.MATCH).matched).hasSize(7);
        assertThat(runs).hasSize(3);
    }

    @Test
    void neitherAnErrorOnBothSidesNorOneDifferenceHidesTheNext() {
        Sieve sieve = sifted(
                true,
                names -> names.contains("a.zero")
                        ? Sieve.BOTH_FAIL
                        : names.contains("a.null")
                                ? "division"
                                : names.contains("b.zero") || names.contains("b.null") ? "cast" : Sieve.MATCH);

        assertThat(found(sieve)).containsExactly(List.of("a.null"), List.of("b.zero", "b.null"));
        assertThat(sieve.failingOnBoth).containsExactly(EDGES.get(0));
    }

    @Test
    void aDifferenceThatTakesTwoCasesIsFound() {
        Sieve sieve = sifted(true, names -> names.containsAll(List.of("a.zero", "b.null")) ? "rows" : Sieve.MATCH);

        assertThat(found(sieve)).containsExactly(List.of("a.zero", "b.null"));
    }

    @Test
    void whatOneSideDoesNotRepeatIsNoDifference() {
        Sieve sieve = sifted(false, names -> names.contains("a.null") ? "rows" : Sieve.MATCH);

        assertThat(sieve.differences()).isEmpty();
        assertThat(sieve.unsteady).containsExactly(EDGES.get(1));
    }

    @Test
    void aCaseThatOthersWouldHideRunsAlone() {
        Sieve sieve = sifted(
                List.of(edge("a.null"), edge("a.alone")),
                true,
                names -> names.equals(List.of("a.alone")) ? "division" : Sieve.MATCH);

        assertThat(found(sieve)).containsExactly(List.of("a.alone"));
    }

    @Test
    void whereOrdinaryRowsDifferNoEdgeIsBlamed() {
        Sieve sieve = sifted(true, names -> "rows");

        assertThat(found(sieve)).containsExactly(List.of());
        assertThat(sieve.untried).isEqualTo(EDGES);
    }
}
