package io.sparkassay.work;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Nearest;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import io.sparkassay.data.DataEvidence;
import io.sparkassay.finding.Evidence;
import io.sparkassay.finding.Finding;
import io.sparkassay.finding.Finding.Outcome;
import io.sparkassay.finding.Finding.Topic;
import io.sparkassay.finding.Words;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.stream.Collectors;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * A fraction of a table, chosen by a hash of the rows' contents. TABLESAMPLE depends on how the files are split, so it
 * would give two clusters different rows.
 *
 * @param key the column to choose by, so that samples of several tables still join; without it, the whole row
 */
public record Sample(
        String name,
        double percent,
        String source,
        @Nullable String key) {
    private static final long BUCKETS = 1_000_000_000L;
    private static final List<DataType> NARROW_INTEGERS =
            List.of(DataTypes.ByteType, DataTypes.ShortType, DataTypes.IntegerType);

    /** What a side drew. The checksum covers every column of every row. */
    public record Drawn(long rows, String checksum) implements Evidence {}

    public Sample {
        if (!(percent > 0 && percent <= 100)) {
            throw AssayException.badInput(
                    "A sample of " + percent + "% is not possible. It must be above 0% and at most 100%.");
        }
    }

    /** Writes the sample, so that no timed run pays for choosing it, and makes it the session's table of this name. */
    public Drawn draw(Workspace workspace) {
        Session session = workspace.session();
        StructType schema = session.schema("SELECT * FROM " + source);
        String wholeRow = hashOf(List.of(schema.fields()));
        String chooser = key == null ? wholeRow : hashOf(List.of(column(schema, key)));
        String stored = workspace.table("sample_" + UUID.randomUUID().toString().substring(0, 8));
        session.execute("CREATE TABLE " + stored + " USING parquet AS SELECT * FROM " + source + " WHERE pmod("
                + chooser + ", " + BUCKETS + ") < " + Math.round(percent / 100 * BUCKETS));
        Row totals = session.execute(
                        "SELECT count(*), CAST(sum(CAST(" + wholeRow + " AS DECIMAL(38, 0))) AS STRING) FROM " + stored)
                .get(0);
        if (totals.getLong(0) == 0) {
            throw AssayException.badInput("The " + percent + "% sample of " + source + " is empty on "
                    + workspace.server().name() + ". Take a larger one.");
        }
        session.execute("CREATE OR REPLACE TEMPORARY VIEW " + Sql.identifier(name) + " AS SELECT * FROM " + stored);
        return new Drawn(totals.getLong(0), totals.getString(1));
    }

    public Finding describe(Drawn drawn) {
        return Finding.note(
                Topic.DATA,
                "The table " + name + " is " + origin() + ", with " + Words.grouped(drawn.rows()) + " rows.",
                new DataEvidence(name, origin(), false),
                drawn);
    }

    public Finding unequal(Drawn first, Drawn second) {
        return Finding.of(
                Topic.DATA,
                Outcome.FAILS,
                String.format(
                        Locale.ROOT,
                        "The two sides do not hold the same %s: %s has %,d rows with the checksum %s on one, and %,d with %s on the other.",
                        source,
                        origin(),
                        first.rows(),
                        first.checksum(),
                        second.rows(),
                        second.checksum()),
                new DataEvidence(name, origin(), false));
    }

    private String origin() {
        return "a " + Words.exact(percent) + "% sample of " + source + (key == null ? "" : " by " + key);
    }

    private StructField column(StructType schema, String wanted) {
        return Arrays.stream(schema.fields())
                .filter(field -> field.name().equalsIgnoreCase(wanted))
                .findFirst()
                .orElseThrow(() -> AssayException.badInput(source + " has no column \"" + wanted + "\"."
                        + Nearest.hint(wanted, List.of(schema.fieldNames()))));
    }

    private static String hashOf(List<StructField> fields) {
        return fields.stream().map(Sample::hashable).collect(Collectors.joining(", ", "xxhash64(", ")"));
    }

    /** Spark's hash skips nulls, refuses maps and variants, and tells an INT key from the same BIGINT key. */
    private static String hashable(StructField field) {
        String column = Sql.identifier(field.name());
        String type = field.dataType().catalogString();
        String value = column;
        if (type.contains("map<") || type.contains("variant")) {
            value = "to_json(array(" + column + "))";
        } else if (NARROW_INTEGERS.contains(field.dataType())) {
            value = "CAST(" + column + " AS BIGINT)";
        }
        return "isnull(" + column + "), " + value;
    }
}
