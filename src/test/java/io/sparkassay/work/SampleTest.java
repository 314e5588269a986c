package io.sparkassay.work;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparkassay.connect.Session;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.TestSpark;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("spark")
class SampleTest {
    @Test
    void twoVersionsThatSplitATableDifferentlyDrawTheSameRows() {
        Sample.Drawn old = tenthOn("3.5.7", 1);

        assertThat(tenthOn("4.1.1", 3)).isEqualTo(old);
        assertThat(old.rows()).isBetween(900L, 1100L);
    }

    @Test
    void samplesByAKeyStillJoinAndGoWithTheirWorkspace() {
        try (Session session = TestSpark.session("3.5.7")) {
            String database;
            try (Workspace workspace = new Workspace(TestSpark.server("3.5.7"), session)) {
                session.execute("CREATE TEMPORARY VIEW people AS SELECT CAST(id AS INT) AS who FROM range(500)");
                session.execute("CREATE TEMPORARY VIEW orders AS SELECT id, id % 500 AS who FROM range(2000)");
                long people = new Sample("people", 20, "people", "who")
                        .draw(workspace)
                        .rows();
                long orders = new Sample("orders", 20, "orders", "WHO")
                        .draw(workspace)
                        .rows();

                assertThat(session.execute("SELECT count(*) FROM people JOIN orders USING (who)")
                                .get(0)
                                .getLong(0))
                        .isEqualTo(orders)
                        .isEqualTo(4 * people);
                assertThatThrownBy(() -> new Sample("x", 20, "orders", "whom").draw(workspace))
                        .hasMessage("orders has no column \"whom\". Did you mean \"who\"?");
                assertThatThrownBy(() -> new Sample("x", 0.000001, "orders", null).draw(workspace))
                        .hasMessageContaining("is empty");
                database = workspace.resolve(Workspace.PLACEHOLDER);
            }
            assertThat(session.execute("SHOW DATABASES LIKE '" + database + "'"))
                    .isEmpty();
        }
    }

    @Test
    void sidesWhoseTablesDifferFailTheScenario() {
        Scenarios.run("""
                Given Spark 3.5.7
                When both run:
                  '''
                  CREATE TEMPORARY VIEW tokens AS SELECT uuid() AS token
                  '''
                Given the table "some" is a 100% sample of "tokens"
                When both run:
                  '''
                  SELECT 1
                  '''
                """).assertFailed("The two sides do not hold the same tokens");
    }

    private static Sample.Drawn tenthOn(String version, int partitions) {
        try (Session session = TestSpark.session(version);
                Workspace workspace = new Workspace(TestSpark.server(version), session)) {
            session.execute(
                    "CREATE TEMPORARY VIEW mixed AS SELECT id AS `an id`, map('k', id / 7) AS m, nullif(id % 3, 0) AS n,"
                            + " named_struct('d', id * 0.01) AS s FROM range(0, 10000, 1, " + partitions + ")");
            return new Sample("tenth", 10, "mixed", null).draw(workspace);
        }
    }
}
