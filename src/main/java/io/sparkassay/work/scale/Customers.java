package io.sparkassay.work.scale;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.ByteSize;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A set of made-up customer records. Each value is a hash of the seed and its row's number, so the set is the same on
 * any version of Spark, however it is split. About one value in a thousand is malformed on purpose.
 */
public record Customers(long rows, long seed) {
    public static final String TABLE = "customers";

    /** SQL for a row's uncompressed size. */
    static final String ROW_BYTES = Field.ALL.stream()
            .map(field -> field.notation().bytes(field.column()))
            .collect(Collectors.joining(" + "));

    private static final long MOST_ROWS = 100_000_000_000L;
    private static final int MALFORMED_EVERY = 997;
    private static final int SAMPLED_ROWS = 20_000;

    /** The range in the notation's smallest unit, and the malformed values that are planted in turn. */
    private record Source(long lowest, long highest, List<@Nullable String> malformed) {
        Source(long lowest, long highest, @Nullable String... malformed) {
            this(lowest, highest, Arrays.asList(malformed));
        }
    }

    public Customers {
        if (rows < 1 || rows > MOST_ROWS) {
            throw AssayException.badInput(
                    "The generator makes from 1 to 100,000,000,000 customer records, not " + rows + ".");
        }
    }

    /** Enough rows for the size: a sample's mean row, with a margin far beyond that sample's error. */
    public static Customers ofSize(Session session, ByteSize size, long seed) {
        if (size.bytes() == 0) {
            throw AssayException.badInput("The size of the customer records must be more than 0.");
        }
        String sample = new Customers(SAMPLED_ROWS, seed).select(0, SAMPLED_ROWS);
        double rowBytes = session.execute("SELECT avg(" + ROW_BYTES + ") FROM (" + sample + ")")
                .get(0)
                .getDouble(0);
        return new Customers((long) (size.bytes() / rowBytes * 1.002) + 10, seed);
    }

    /** How often each malformed value is planted in a column. It is worked out without Spark or the parser. */
    public Map<Optional<String>, Long> planted(Field field) {
        List<@Nullable String> values = sourceOf(field).malformed();
        long total = (rows + MALFORMED_EVERY - 1 - firstMalformedRow(field)) / MALFORMED_EVERY;
        Map<Optional<String>, Long> counts = new HashMap<>();
        for (int turn = 0; turn < Math.min(values.size(), total); turn++) {
            counts.put(Optional.ofNullable(values.get(turn)), (total + values.size() - 1 - turn) / values.size());
        }
        return counts;
    }

    /** The query for the rows from {@code first} up to but without {@code end}. */
    String select(long first, long end) {
        return "SELECT " + Field.each(Customers::written) + "\nFROM (SELECT id, " + Field.each(this::drawn)
                + "\nFROM range(" + first + ", " + end + "))";
    }

    private String drawn(Field field) {
        Source source = sourceOf(field);
        return source.lowest() + " + pmod(xxhash64(" + seed + "L, " + field.position() + ", id), "
                + (source.highest() - source.lowest() + 1) + ") AS " + field.column() + "_units";
    }

    private static String written(Field field) {
        List<@Nullable String> malformed = sourceOf(field).malformed();
        StringBuilder planted = new StringBuilder("CASE id DIV " + MALFORMED_EVERY + " % " + malformed.size());
        for (int turn = 0; turn < malformed.size(); turn++) {
            planted.append(" WHEN " + turn + " THEN " + literal(field, malformed.get(turn)));
        }
        return "if(id % " + MALFORMED_EVERY + " = " + firstMalformedRow(field) + ", " + planted + " END, "
                + field.notation().write(field.column() + "_units") + ") AS " + field.column();
    }

    private static String literal(Field field, @Nullable String value) {
        if (value == null) {
            return "NULL";
        }
        return field.notation() instanceof NumberNotation.Whole ? value : Sql.literal(value);
    }

    private static int firstMalformedRow(Field field) {
        return 7 + 11 * field.position();
    }

    private static Source sourceOf(Field field) {
        return switch (field) {
            case DAY_OF_MONTH -> new Source(1, 31, "32", "0", null);
            case HEIGHT -> new Source(1400, 2100, "5ft9in", "175,5cm", "175.5", "", null);
            case ACCOUNT_BALANCE -> new Source(0, 100_000_000, "$54,32.10", "5432.10", "$5,432.1", "N/A", null);
            case NET_PROFIT -> new Source(-500_000_000, 1_000_000_000, "($1,200.00)", "$-12.50", "-$0.00", null);
            case CUSTOMER_RATINGS -> new Source(10, 50, "7.5stars", "4.2 stars", "four", null);
            case LEADERBOARD_RANK -> new Source(1, 100_000, "100001", "-1", null);
        };
    }
}
