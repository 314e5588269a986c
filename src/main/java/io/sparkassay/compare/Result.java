package io.sparkassay.compare;

import io.sparkassay.compare.large.CostlyQuery;
import io.sparkassay.compare.large.Fence;
import io.sparkassay.compare.large.Fingerprint;
import io.sparkassay.compare.large.FirstPass;
import io.sparkassay.compare.large.ObservedPass;
import io.sparkassay.compare.large.ResultQuery;
import io.sparkassay.compare.large.RowTotal;
import io.sparkassay.compare.large.UserPlan;
import io.sparkassay.compare.rows.CellText;
import io.sparkassay.compare.rows.ComparedColumns;
import io.sparkassay.compare.rows.Portable;
import io.sparkassay.compare.rows.Rules;
import io.sparkassay.compare.rows.Types;
import io.sparkassay.config.CompareSettings;
import io.sparkassay.connect.ExecutedOperator;
import io.sparkassay.connect.QueryError;
import io.sparkassay.connect.Schemas;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import io.sparkassay.connect.Statement;
import io.sparkassay.connect.ValueStream;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.expressions.GenericRowWithSchema;
import org.apache.spark.sql.connect.Dataset;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * A query that has run to its last row. A small result is here in full. A large one stayed in Spark, and this has its
 * sums.
 */
public final class Result {
    /** A driver can be trusted with this many rows of a LIMIT, to show the plan that collecting them has. */
    private static final long MOST_COLLECTED_FOR_A_PLAN = 1_000_000;

    private final String sql;
    private final StructType schema;
    private final ResultQuery source;
    private final QueryRun execution;
    private List<ExecutedOperator> plan;
    private @Nullable Fingerprint buckets;

    private Result(String sql, StructType schema, ResultQuery source, QueryRun execution) {
        this.sql = sql;
        this.schema = schema;
        this.source = source;
        this.execution = execution;
        this.plan = execution.plan();
        this.buckets = firstPass().flatMap(FirstPass::buckets).orElse(null);
    }

    public static Result of(Session session, String sql, CompareSettings settings) {
        return of(session, sql, settings, false);
    }

    /** With {@code withOrder}, comparing the order of a large result later needs no execution of its own. */
    public static Result of(Session session, String sql, CompareSettings settings, boolean withOrder) {
        return of(
                session,
                sql,
                settings,
                source -> QueryRun.of(
                        source, withOrder, !withOrder && ObservedPass.worksOn(source) && CostlyQuery.is(sql, source)));
    }

    /** The other side's result. If it is of the same query and this one is large, it takes a single execution. */
    public Result counterpart(Session session, String itsSql) {
        return itsSql.equals(sql)
                ? of(session, sql, settings(), execution::repeatOn)
                : of(
                        session,
                        itsSql,
                        settings(),
                        firstPass().flatMap(FirstPass::order).isPresent());
    }

    private static Result of(
            Session session, String sql, CompareSettings settings, Function<ResultQuery, QueryRun> run) {
        String what = Sql.title(sql);
        boolean isQuery = Statement.of(sql).isQuery();
        // A statement with an effect runs once, here. What it returned is then a table of constants.
        Dataset<Row> query = isQuery
                ? session.query(sql)
                : session.call(what, () -> session.spark().sql(sql));
        StructType schema = Types.withoutWorkspace(Schemas.of(session, what, query));
        ResultQuery source = new ResultQuery(
                session,
                what,
                Portable.of(Fence.on(session).around(query), schema),
                ComparedColumns.of(schema, Rules.DEFAULT).columns(),
                settings);
        Result result = new Result(sql, schema, source, run.apply(source));
        if (!isQuery) {
            result.plan = List.of();
        } else if (UserPlan.differsWhenAlone(result.plan) && result.rows() <= MOST_COLLECTED_FOR_A_PLAN) {
            result.planAlone(query);
        }
        return result;
    }

    private void planAlone(Dataset<Row> query) {
        try (ValueStream stream = source.open(query)) {
            plan = stream.skipToPlan();
        } catch (QueryError cannotBeSent) {
            // Spark cannot send some types as they are, so nobody could collect this query. The fenced plan stands.
        }
    }

    /** Executes the query again. Empty for a statement that has an effect, which must run only once. */
    Optional<Result> again() {
        return Statement.of(sql).isQuery()
                ? Optional.of(new Result(sql, schema, source, execution.repeatOn(source)))
                : Optional.empty();
    }

    public String sql() {
        return sql;
    }

    public long rows() {
        return total().rows();
    }

    /** A checksum that is equal for equal rows in any order, on any Spark version, whether the result is small or large. */
    public String checksum() {
        return total().checksum();
    }

    /** Whether it holds floats. Noise may then change the checksum of results that match. */
    public boolean approximate() {
        return Types.holdsFloats(schema);
    }

    public double seconds() {
        return execution.seconds();
    }

    public List<String> columnNames() {
        return List.of(schema.fieldNames());
    }

    public List<String> columnTypes() {
        return Types.parts(schema).stream().map(DataType::catalogString).toList();
    }

    /** The first rows as text, with long values cut short. */
    public List<List<String>> firstRowsAsText(int most) {
        return head().stream()
                .limit(most)
                .map(row -> IntStream.range(0, schema.length())
                        .mapToObj(i -> CellText.cut(CellText.of(schema.fields()[i].dataType(), row.get(i))))
                        .toList())
                .toList();
    }

    /** All rows of a small result. They hold {@code java.time} values, and lists for arrays, structs and maps. */
    public List<Row> firstRows() {
        return head().stream()
                .<Row>map(row -> new GenericRowWithSchema(Arrays.copyOf(row.toArray(), schema.length()), schema))
                .toList();
    }

    /** False for a statement such as CREATE TABLE, which leaves nothing to compare. */
    public boolean hasColumns() {
        return schema.length() > 0;
    }

    /** The final plan of the query itself, with nothing that a comparison adds. Empty for any other statement. */
    public List<ExecutedOperator> executedPlan() {
        return plan;
    }

    boolean complete() {
        return execution.pass() == null;
    }

    StructType schema() {
        return schema;
    }

    public ResultQuery source() {
        return source;
    }

    CompareSettings settings() {
        return source.settings();
    }

    public List<List<Object>> head() {
        return execution.head();
    }

    /** The first rows, which are read now if the execution kept none. */
    List<List<Object>> someRows() {
        return head().isEmpty() ? QueryRun.firstRows(source).rows() : head();
    }

    Optional<FirstPass> firstPass() {
        return Optional.ofNullable(execution.pass());
    }

    RowTotal total() {
        return execution.total();
    }

    /** Whether taking its buckets was a second execution, and gave the same rows. */
    boolean wasReproduced() {
        return firstPass()
                        .filter(first -> first.kind() != FirstPass.Kind.BUCKETS)
                        .isPresent()
                && buckets != null
                && buckets.total().equals(total());
    }

    /** The result's totals by bucket, under the default rules. They may be of a later execution than {@link #total}. */
    Fingerprint fingerprint() {
        if (buckets == null) {
            buckets = Fingerprint.of(source);
        }
        return buckets;
    }
}
