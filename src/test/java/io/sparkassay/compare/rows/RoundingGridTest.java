package io.sparkassay.compare.rows;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.compare.Sessions;
import java.util.List;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("spark")
class RoundingGridTest {
    @AutoClose
    private static final Sessions SPARK = new Sessions();

    /** Runs of close values start at powers of two, where a cell is widest, and at the limits of each rounding. */
    @ParameterizedTest
    @CsvSource({"1e-9, 1e-12", "1e-5, 1e-12", "0.0078125, 1e-12", "0.99, 1e-12", "0, 1e-12", "1e-9, 0.01", "1e-9, 0"})
    void valuesThatShareAGridPointAreWithinTolerance(double relative, double absolute) {
        Tolerance tolerance = new Tolerance(relative, absolute);
        RoundingGrid grid = RoundingGrid.within(tolerance);
        String values = """
                SELECT sign * (start + (id - 100) / 100 * (%sD + %sD * start)) AS x
                FROM range(200), (SELECT explode(array(1, -1)) AS sign),
                  (SELECT explode(array(0, 4.9e-324D, 2.3e-308D, 1e-3D, 1, 3, 1024, 1e15D, %sD, %sD, 1.7e308D)) AS start)
                """.formatted(absolute, relative, grid.small(), RoundingGrid.HUGE);

        List<Row> cells = SPARK.on(Sessions.NEW)
                .execute("SELECT min(x), max(x) FROM (" + values + ") GROUP BY " + grid.nearest("x"));

        assertThat(cells).allMatch(cell -> tolerance.accepts(cell.getDouble(0), cell.getDouble(1)));
        assertThat(cells).anyMatch(cell -> cell.getDouble(0) < cell.getDouble(1));
    }
}
