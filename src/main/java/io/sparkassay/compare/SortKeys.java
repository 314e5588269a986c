package io.sparkassay.compare;

import io.sparkassay.compare.large.Fence;
import io.sparkassay.compare.rows.Portable;
import io.sparkassay.config.AssayException;
import io.sparkassay.connect.OrderBy;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Schemas;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Statement;
import io.sparkassay.connect.Token;
import io.sparkassay.connect.Tokens;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.connect.Dataset;
import org.apache.spark.sql.types.IntegerType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * What a query's ORDER BY sorts by, whether the query selects it or not.
 *
 * @param rows the keys of each row, in the result's order. Reading them executes the query again
 * @param places where each key stands among the result's columns. One that it does not select stands after them
 */
record SortKeys(Dataset<Row> rows, StructType schema, List<Integer> places) {
    /** The sort keys of a result. Empty if its query has no ORDER BY. */
    static Optional<SortKeys> of(Result result) {
        try {
            return Statement.of(result.sql()).orderBy().map(order -> of(result, order));
        } catch (QueryError cannotBeSelected) {
            throw AssayException.badInput("The rows of " + result.source().what()
                    + " come in another order, and whether only ties moved cannot be told, because its sort keys"
                    + " cannot be read. Select them as columns, or add a key that breaks all ties. "
                    + cannotBeSelected.sparkMessage());
        }
    }

    private static SortKeys of(Result result, OrderBy order) {
        Session session = result.source().session();
        int width = result.schema().length();
        List<String> keys = order.keys();
        List<Integer> places = new ArrayList<>();
        List<String> inside = new ArrayList<>();
        List<String> outside = new ArrayList<>();
        for (String key : keys) {
            Optional<Integer> named = columnNamed(key, result.columnNames());
            if (named.isEmpty() && keys.size() == 1 && key.equalsIgnoreCase("ALL")) {
                IntStream.range(0, width).forEach(places::add);
                continue;
            }
            // As in Spark, a key is looked for among the query's columns first, and then in what it selects from.
            Optional<StructField> computed = named.isPresent() ? Optional.empty() : overColumns(key, result);
            Optional<Integer> column = named.or(() -> computed.flatMap(field -> ordinal(field, session)));
            if (column.isEmpty()) {
                String alias = "assay_key_" + places.size();
                if (computed.isEmpty()) {
                    inside.add(key + " AS " + alias);
                }
                outside.add(computed.isEmpty() ? alias : key);
            }
            places.add(column.orElse(width + outside.size() - 1));
        }
        Dataset<Row> query = session.query(inside.isEmpty() ? result.sql() : order.alsoSelecting(inside));
        Dataset<Row> rows = Fence.on(session)
                .around(query)
                .selectExpr(Stream.concat(Stream.of("*"), outside.stream()).toArray(String[]::new))
                .toDF(IntStream.range(0, width + inside.size() + outside.size())
                        .mapToObj(Portable::column)
                        .toArray(String[]::new))
                .selectExpr(IntStream.range(0, places.size())
                        .mapToObj(i -> Portable.column(places.get(i) + (places.get(i) < width ? 0 : inside.size()))
                                + " AS " + name(i))
                        .toArray(String[]::new));
        return new SortKeys(rows, Schemas.of(session, result.source().what(), rows), places);
    }

    private static Optional<Integer> columnNamed(String key, List<String> columns) {
        Tokens tokens = Tokens.of(key);
        boolean isName = tokens.size() == 1 && tokens.get(0).kind() != Token.Kind.STRING && !key.matches("\\d+");
        List<Integer> namesakes = IntStream.range(0, columns.size())
                .filter(i ->
                        isName && columns.get(i).equalsIgnoreCase(tokens.get(0).value()))
                .boxed()
                .toList();
        return namesakes.size() == 1 ? Optional.of(namesakes.get(0)) : Optional.empty();
    }

    /** A key computed from the result's columns. Empty if it needs others, or if computing it afterwards would move rows. */
    private static Optional<StructField> overColumns(String key, Result result) {
        Tokens tokens = Tokens.of(key);
        if (IntStream.range(0, tokens.size()).anyMatch(i -> tokens.get(i).is("OVER", "SELECT"))) {
            return Optional.empty();
        }
        Session session = result.source().session();
        try {
            Dataset<Row> wider =
                    Fence.on(session).around(session.query(result.sql())).selectExpr("*", key);
            StructField[] fields =
                    Schemas.of(session, result.source().what(), wider).fields();
            return Optional.of(fields[fields.length - 1]);
        } catch (QueryError needsMore) {
            return Optional.empty();
        }
    }

    /** Spark names a number after itself, however it was written. */
    private static Optional<Integer> ordinal(StructField key, Session session) {
        boolean isOrdinal = key.dataType() instanceof IntegerType
                && key.name().matches("\\d+")
                && Boolean.parseBoolean(
                        session.setting("spark.sql.orderByOrdinal").orElse("true"));
        return isOrdinal ? Optional.of(Integer.parseInt(key.name()) - 1) : Optional.empty();
    }

    static String name(int key) {
        return "k" + key;
    }
}
