package io.sparkassay.compare;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.compare.RandomTable.Fault;
import io.sparkassay.compare.explain.Difference;
import io.sparkassay.compare.explain.RowJudgement;
import io.sparkassay.compare.rows.BothSides;
import io.sparkassay.compare.rows.Rules;
import io.sparkassay.compare.rows.UnmatchedRows;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.Tag;
import net.jqwik.api.lifecycle.AfterContainer;

class PlantedFaultTest {
    private static final Sessions SPARK = new Sessions();

    @AfterContainer
    static void closeSessions() {
        SPARK.close();
    }

    @Provide
    Arbitrary<RandomTable> tables() {
        return RandomTable.tables(1, 40);
    }

    @Provide
    Arbitrary<RandomTable> wideTables() {
        return RandomTable.tables(4, 8);
    }

    @Property(seed = "1", tries = 2000)
    void reorderingAndNoiseLeaveEveryRowMatched(@ForAll("tables") RandomTable table, @ForAll long seed) {
        RandomTable same = table.disguised(new Random(seed));

        assertThat(UnmatchedRows.among(table.columns(), table.rows(), same.rows()))
                .isEqualTo(UnmatchedRows.none());
    }

    @Property(seed = "2", tries = 2000)
    void oneFaultAmongNoiseIsFoundAndCountedAsOneRow(
            @ForAll("tables") RandomTable table, @ForAll Fault fault, @ForAll long seed) {
        Random random = new Random(seed);
        RandomTable faulty = table.with(fault, random).disguised(random);

        Difference difference =
                Difference.of(table.columns(), UnmatchedRows.among(table.columns(), table.rows(), faulty.rows()), 10);

        assertThat(difference.count().rows()).isEqualTo(1);
        assertThat(difference.sample()).hasSize(1);
        if (fault == Fault.CELL_CHANGED) {
            assertThat(difference.columns()).hasSize(1);
        }
    }

    @Property(seed = "3", tries = 8, shrinking = ShrinkingMode.OFF)
    @Tag("spark")
    void sparkFindsTheFaultAndAcceptsTheNoiseAcrossVersions(
            @ForAll("wideTables") RandomTable table, @ForAll Fault fault, @ForAll long seed) {
        Random random = new Random(seed);
        // A shuffle makes the query costly, which is another route.
        String select = random.nextBoolean() ? "SELECT" : "SELECT /*+ REPARTITION(3) */";
        Result reference = SPARK.run(Sessions.OLD, table.sql().replaceFirst("SELECT", select), Route.IN_SPARK);

        for (boolean faulty : List.of(false, true)) {
            RandomTable other = (faulty ? table.with(fault, random) : table).disguised(random);
            Result candidate = SPARK.run(Sessions.NEW, other.sql().replaceFirst("SELECT", select), Route.IN_SPARK);

            RowJudgement judgement = new RowJudge(new BothSides<>(reference, candidate), Rules.DEFAULT).inAnyOrder();

            assertThat(judgement.matches() ? 0 : judgement.difference().count().rows())
                    .as(other.sql())
                    .isEqualTo(faulty ? 1 : 0);
        }
    }
}
