package io.sparkassay.data;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Resources;
import java.util.Locale;
import java.util.regex.Pattern;

/** Seeded customers, transactions and events. Each value is a hash of its row's id, so any cluster makes the same rows. */
public record RetailTables(double scale) {
    private static final long SEED = 2024;
    private static final double LEAST_SCALE = 0.0001;
    private static final double MOST_SCALE = 100_000;
    private static final long ROWS_PER_FILE = 1_000_000;
    private static final int LEAST_FILES = 4;
    private static final Pattern DRAW = Pattern.compile("draw\\((\\d+)\\)");

    /** A table, with its rows at scale factor 1. */
    public enum Table {
        CUSTOMERS(100_000),
        TRANSACTIONS(1_000_000),
        EVENTS(2_000_000);

        private final long rows;

        Table(long rows) {
            this.rows = rows;
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public RetailTables {
        if (!(scale >= LEAST_SCALE && scale <= MOST_SCALE)) {
            throw AssayException.badInput(
                    "The scale factor must be from 0.0001 to 100000. At 1 there are a million transactions.");
        }
    }

    public long rows(Table table) {
        return Math.round(table.rows * scale);
    }

    /** The query that makes the table. In its template, draw(n) is the row's nth random number from 0 to 1. */
    public String sql(Table table) {
        long rows = rows(table);
        String template = Resources.text("workloads/tables/" + table + ".sql")
                .replace("${customers}", String.valueOf(rows(Table.CUSTOMERS)))
                .replace(
                        "FROM ids",
                        "FROM range(0, " + rows + ", 1, " + Math.max(LEAST_FILES, rows / ROWS_PER_FILE) + ")");
        return DRAW.matcher(template)
                .replaceAll("(pmod(xxhash64(" + SEED + ", $1, id), 1073741824) / 1073741824D)")
                .strip();
    }
}
