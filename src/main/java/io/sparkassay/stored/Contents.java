package io.sparkassay.stored;

import io.sparkassay.compare.Result;
import io.sparkassay.config.CompareSettings;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Session;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** What one output holds on one side. */
public abstract class Contents {
    /** Under the settings that wrote it, a reader could undo the very difference that is looked for. */
    private static final Map<String, String> ALWAYS = Map.of(
            "spark.sql.session.timeZone", "UTC",
            "spark.sql.sources.partitionColumnTypeInference.enabled", "false",
            "spark.sql.readSideCharPadding", "false",
            "spark.sql.variable.substitute", "false");

    /** Spark's defaults, which need no request unless the side has changed them. */
    private static final Map<String, String> RESTORED = Map.ofEntries(
            Map.entry("spark.sql.files.ignoreCorruptFiles", "false"),
            Map.entry("spark.sql.files.ignoreMissingFiles", "false"),
            Map.entry("spark.sql.parser.escapedStringLiterals", "false"),
            Map.entry("spark.sql.parser.quotedRegexColumnNames", "false"),
            Map.entry("spark.sql.parquet.binaryAsString", "false"),
            Map.entry("spark.sql.parquet.int96AsTimestamp", "true"),
            Map.entry("spark.sql.parquet.int96TimestampConversion", "false"),
            Map.entry("spark.sql.parquet.inferTimestampNTZ.enabled", "true"),
            Map.entry("spark.sql.parquet.datetimeRebaseModeInRead", "CORRECTED"),
            Map.entry("spark.sql.parquet.int96RebaseModeInRead", "CORRECTED"),
            Map.entry("spark.sql.avro.datetimeRebaseModeInRead", "CORRECTED"),
            Map.entry("spark.sql.legacy.timeParserPolicy", "CORRECTED"));

    Contents() {}

    /** The rows of a query, which runs under the side's own settings. */
    public static Contents ofQuery(Function<Session, String> query) {
        return new Contents() {
            @Override
            List<Supplier<String>> readings(Session session) {
                return List.of(() -> query.apply(session));
            }

            @Override
            boolean isStored(Session session) {
                return false;
            }
        };
    }

    /** The lister gives the files under a location of the side. */
    public static Contents ofTable(String name, Function<String, Listing> lister) {
        return new CatalogTable(name, lister);
    }

    /** With the write to its path, where the function has seen one. */
    public Contents writtenBy(Function<String, Optional<Write>> writes) {
        return this;
    }

    /** Its rows, read so that two sides whose rows are equal stored the same values. See {@link Pairing} for the rest. */
    public Result read(Session session, CompareSettings limits) {
        return neutrally(session, () -> {
            List<Supplier<String>> readings = readings(session);
            for (int i = 0; ; i++) {
                try {
                    return Result.of(session, readings.get(i).get(), limits);
                } catch (QueryError doesNotFit) {
                    if (i == readings.size() - 1) {
                        throw doesNotFit;
                    }
                }
            }
        });
    }

    /** Does work under the settings with which every side's outputs are read. */
    public <T> T neutrally(Session session, Supplier<T> work) {
        if (!isStored(session)) {
            return work.get();
        }
        Map<String, String> set = session.settings();
        Map<String, String> wanted = new HashMap<>(RESTORED);
        wanted.keySet().retainAll(set.keySet());
        wanted.putAll(ALWAYS);
        wanted.putAll(ownSettings());
        wanted.entrySet().removeIf(setting -> setting.getValue().equalsIgnoreCase(set.get(setting.getKey())));
        return session.preferring(wanted, work);
    }

    /** Queries for its rows, the most telling first. One that fails gives way to the next. */
    abstract List<Supplier<String>> readings(Session session);

    /** False for a view, whose rows are computed when it is read. */
    boolean isStored(Session session) {
        return true;
    }

    Map<String, String> ownSettings() {
        return Map.of();
    }

    Storage storage(Session session) {
        return new Storage();
    }
}
