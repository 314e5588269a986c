package io.sparkassay.connect;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Progress;
import io.sparkassay.config.Unavailable;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.spark.connect.proto.AnalyzePlanRequest.AnalyzeCase;
import org.apache.spark.connect.proto.AnalyzePlanRequest.Explain.ExplainMode;
import org.apache.spark.connect.proto.Expression;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.connect.Dataset;
import org.apache.spark.sql.connect.SparkSession;
import org.apache.spark.sql.types.StructType;
import scala.Option;
import scala.jdk.javaapi.CollectionConverters;
import scala.jdk.javaapi.OptionConverters;
import scala.runtime.BoxedUnit;

/** One Spark Connect session. Its calls obey the scenario's time limit and fail with errors fit for a user. */
public final class Session implements AutoCloseable {
    /** How long a few small statements of our own may take, such as those that tidy up. */
    public static final Duration HOUSEKEEPING = Duration.ofMinutes(2);

    private static final String PLANNING_ERROR = "Error occurred during query planning:";
    private static final Duration GREETING = Duration.ofSeconds(20);

    private final Host host;
    private final SparkSession spark;
    private final Interruption interruption;
    private final Map<String, String> parameters = new HashMap<>();

    /** The server, as far as a session needs to know it. */
    public interface Host {
        String name();

        Endpoint endpoint();

        /** Why the server ended, if we can see that it did. When {@code suspected}, it may wait a moment to be sure. */
        default Optional<String> causeOfDeath(boolean suspected) {
            return Optional.empty();
        }

        /** Whether it is Spark 3.4, whose Connect cannot resume or interrupt a query, and tags no job. */
        default boolean hasFirstConnect() {
            return false;
        }
    }

    private Session(Host host) {
        this.host = host;
        this.spark = Clients.connect(host);
        this.interruption = new Interruption(spark);
    }

    public static Session open(Host host) {
        return new Session(host);
    }

    /** Opens a session for our own housekeeping, which no scenario's time limit covers. It expires after this long. */
    public static Session open(Host host, Duration limit) {
        Session session = new Session(host);
        session.expireAfter(limit);
        return session;
    }

    /** A driver that is shutting down may still answer its old sessions, but makes no new one. */
    static boolean canOpen(Host host) {
        try (Session fresh = new Session(host)) {
            fresh.interruption.within(GREETING, "", fresh.spark::version);
            return true;
        } catch (Exception e) { // Scala throws checked exceptions undeclared.
            return false;
        }
    }

    public Host host() {
        return host;
    }

    public String id() {
        return spark.client().sessionId();
    }

    /** The client's own API. Use it inside {@link #call}. */
    public SparkSession spark() {
        return spark;
    }

    /** Runs work on this session; {@code what} names it in an error. */
    public <T> T call(String what, Supplier<T> work) {
        interruption.enter(what);
        try {
            return work.get();
        } catch (Exception e) { // Scala throws checked exceptions undeclared.
            interruption.throwIfExpired(what);
            throw e instanceof AssayException ours ? ours : Failures.explain(host, what, e);
        } finally {
            interruption.leave();
        }
    }

    /** Like {@link #call}, for work without a result. */
    public void perform(String what, Runnable work) {
        call(what, () -> {
            work.run();
            return BoxedUnit.UNIT;
        });
    }

    /** Gives later statements these values for their {@code :name} markers. They travel apart from the text. */
    public void bind(Map<String, String> values) {
        parameters.putAll(values);
    }

    /** Like {@link #perform}, for work of our own that a check needs. Where the platform forbids it, the check is skipped. */
    public void performOrSkip(String what, Runnable work) {
        try {
            perform(what, work);
        } catch (QueryError e) {
            throw e.isRestriction()
                    ? Unavailable.skip(
                            Unavailable.Want.SERVICE,
                            host.name() + " does not allow " + what + ", which this check needs: " + e.sparkMessage())
                    : e;
        }
    }

    /** The query, not yet sent anywhere. */
    @SuppressWarnings("deprecation") // Spark 3.5 knows no other field for parameters.
    public Dataset<Row> query(String sql) {
        return spark.newDataFrame(relation -> {
            relation.getSqlBuilder().setQuery(sql);
            boundIn(sql)
                    .forEach((name, value) -> relation.getSqlBuilder()
                            .putArgs(
                                    name,
                                    Expression.Literal.newBuilder()
                                            .setString(value)
                                            .build()));
            return BoxedUnit.UNIT;
        });
    }

    private Map<String, String> boundIn(String sql) {
        Map<String, String> bound = new HashMap<>(parameters);
        if (!bound.isEmpty()) {
            bound.keySet().retainAll(Sql.parameters(sql));
        }
        return bound;
    }

    /** Runs a statement for its effect, or a query whose result is known to be small. */
    public List<Row> execute(String sql) {
        return call(Sql.title(sql), () -> query(sql).collectAsList());
    }

    /** Runs a statement of our own about Spark's caches. A platform that forbids it has no such cache to act on. */
    public void executeIfAllowed(String sql) {
        try {
            execute(sql);
        } catch (QueryError e) {
            if (!e.isRestriction()) {
                throw e;
            }
        }
    }

    public StructType schema(String sql) {
        return call(Sql.title(sql), () -> query(sql).schema());
    }

    /** The plan, in mode "", EXTENDED, FORMATTED or COST. Unlike Connect's own explain, it never runs a command. */
    public String explain(String sql, String mode) {
        // Spark 3.5 binds no parameter inside an EXPLAIN.
        if (!boundIn(sql).isEmpty() && Statement.of(sql).isQuery()) {
            return explain(Sql.title(sql), query(sql), mode);
        }
        String plan = execute("EXPLAIN " + (mode.equalsIgnoreCase("simple") ? "" : mode) + " " + sql).stream()
                .map(row -> row.getString(0))
                .collect(Collectors.joining("\n"));
        if (plan.startsWith(PLANNING_ERROR)) {
            throw new QueryError(host.name(), plan.substring(PLANNING_ERROR.length()), null);
        }
        return plan;
    }

    /** Connect's own explain, which is quicker, and is only for a query. */
    public String explain(String what, Dataset<Row> query, String mode) {
        ExplainMode asked =
                ExplainMode.valueOf("EXPLAIN_MODE_" + (mode.isEmpty() ? "SIMPLE" : mode.toUpperCase(Locale.ROOT)));
        return call(
                what,
                () -> spark.client()
                        .analyze(AnalyzeCase.EXPLAIN, Option.apply(query.plan()), Option.apply(asked))
                        .getExplain()
                        .getExplainString());
    }

    /** The version that the server says it is. As the first call, it gives up on a silent server in good time. */
    public String version() {
        return interruption.within(
                GREETING,
                host.name() + " at " + host.endpoint() + " did not answer within " + GREETING.toSeconds() + " seconds.",
                () -> call("the first contact", spark::version));
    }

    /** Asks for the version of a server that may answer for a while that it is starting. */
    public String version(Duration toWake) {
        long deadline = System.nanoTime() + toWake.toNanos();
        for (int attempt = 0; ; attempt++) {
            try {
                return version();
            } catch (AssayException e) {
                if (!Failures.isWaking(e)) {
                    throw e;
                }
                if (System.nanoTime() - deadline > 0) {
                    throw AssayException.infrastructure(
                            host.name() + " at " + host.endpoint()
                                    + " is still not up. Start it first, or raise its wakeSeconds",
                            e);
                }
                if (attempt == 0) {
                    Progress.say("Waiting for " + host.name() + " to wake");
                }
                LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
            }
        }
    }

    public void set(String key, String value) {
        performOrSkip("setting " + key, () -> spark.conf().set(key, value));
    }

    /** The value in force, which may be Spark's default. Empty too where the platform hides it. */
    public Optional<String> setting(String key) {
        return read(key, () -> OptionConverters.toJava(spark.conf().getOption(key)));
    }

    private <T> Optional<T> read(String key, Supplier<Optional<T>> lookUp) {
        try {
            return call("reading " + key, lookUp);
        } catch (QueryError e) {
            if (e.isRestriction()) {
                return Optional.empty();
            }
            throw e;
        }
    }

    /** The settings that are set, secrets included. */
    public Map<String, String> settings() {
        return call(
                "reading the settings",
                () -> new TreeMap<>(CollectionConverters.asJava(spark.conf().getAll())));
    }

    /** Like {@link #with}, leaving out the settings that the platform forbids. */
    public <T> T preferring(Map<String, String> overrides, Supplier<T> work) {
        Map<String, String> allowed = new HashMap<>(overrides);
        allowed.keySet()
                .removeIf(key -> read(key, () -> Optional.of(new Configuration(this).restoring(Set.of(key))))
                        .isEmpty());
        return with(allowed, work);
    }

    /** Does the work under other settings, and then puts the old ones back. */
    public <T> T with(Map<String, String> overrides, Supplier<T> work) {
        if (overrides.isEmpty()) {
            return work.get();
        }
        Configuration configuration = new Configuration(this);
        Map<String, String> before = new HashMap<>();
        performOrSkip(
                "setting " + String.join(" or ", overrides.keySet()),
                () -> before.putAll(configuration.restoring(overrides.keySet())));
        T result;
        try {
            configuration.set(overrides);
            result = work.get();
        } catch (RuntimeException | AssertionError e) {
            try {
                configuration.set(before);
            } catch (AssayException sessionIsLost) {
                e.addSuppressed(sessionIsLost);
            }
            throw e;
        }
        configuration.set(before);
        return result;
    }

    /** Interrupts what is running on the server. That call and every later one fail with this reason. */
    public void expire(AssayException reason) {
        interruption.expire(reason);
    }

    /** Expires it after this long, unless it has been closed by then. */
    public void expireAfter(Duration limit) {
        expireAfter(
                limit,
                () -> AssayException.infrastructure(
                        host.name() + " did not finish a query within " + limit.toSeconds() + " seconds."));
    }

    public void expireAfter(Duration limit, Supplier<AssayException> reason) {
        interruption.expireAfter(limit, reason);
    }

    /** Skips the scenario on Spark 3.4. {@code what} follows "cannot", as in "run a stream". */
    public void requireLaterConnect(String what) {
        if (host.hasFirstConnect()) {
            throw Unavailable.skip(
                    Unavailable.Want.SERVICE,
                    host.name() + " cannot " + what + ": Spark Connect does that only from Spark 3.5.");
        }
    }

    @Override
    public void close() {
        interruption.close();
    }
}
