package io.sparkassay.guard.shadow;

import io.sparkassay.guard.shadow.Ledger.Mark;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Stops or notes a change to a service, which no shadow can hold. A catalog is never changed, since it could delete a table's
 * real files, or be left pointing at files that go with the shadow.
 */
final class ServiceWrites {
    /** The database of a side's <code>${workspace}</code>, which did not exist before and is dropped afterwards. */
    private static final Pattern WORKSPACE = Pattern.compile("assay_\\p{XDigit}{12}");

    private static final Pattern IN_MEMORY = Pattern.compile("jdbc:(derby:memory|h2:mem|hsqldb:mem|sqlite::memory):.*");
    private static final Pattern IN_FILES =
            Pattern.compile("jdbc:(?:derby:(?:;databaseName=|directory:)?|h2:(?:file:)?)(?!//|~)([^:;]+)(;.*)?");

    private final Layer layer;

    ServiceWrites(Layer layer) {
        this.layer = layer;
    }

    void beforeMetastoreChange(Call call) throws IOException {
        Object client = Call.ask(call.receiver(), "client").orElseThrow();
        String store = setting(client, "javax.jdo.option.ConnectionURL");
        Optional<String> service = Stream.of(
                        "hive.metastore.uris",
                        "metastore.thrift.uris",
                        "hive.metastore.client.factory.class",
                        "hive.imetastoreclient.factory.class")
                .map(key -> setting(client, key))
                .filter(value -> !value.isBlank() && !value.endsWith(".SessionHiveMetaStoreClientFactory"))
                .findFirst();
        Object first = call.arguments().get(0);
        String database = String.valueOf(
                first == null || first instanceof String
                        ? first
                        : call.ofAnArgument("database")
                                .or(() -> call.ofAnArgument("name"))
                                .orElse(""));
        boolean changesNothing = call.method().equals("createDatabase")
                && Call.ask(call.receiver(), "databaseExists", database).equals(Optional.of(true));
        if ((service.isPresent() || !isOwnDatabase(store))
                && !changesNothing
                && !WORKSPACE.matcher(database).matches()) {
            refuse(
                    Mark.REFUSED_CATALOG,
                    "the Hive metastore at " + service.orElse(store) + " (" + call.method() + " in " + database + ")");
        }
    }

    /** A table under <code>${output}</code> is new, and its files are where the catalog is told that they are. */
    void beforeIcebergChange(Call call) throws IOException {
        Optional<String> location = call.ofAnArgument("location").map(String::valueOf);
        if (location.isEmpty() || !isScratch(location.get())) {
            Object what = location.isPresent()
                    ? location.get()
                    : call.arguments().stream().findFirst().orElse("a table");
            refuse(Mark.REFUSED_CATALOG, "an Iceberg catalog service (" + call.method() + " of " + what + ")");
        }
    }

    void beforeJdbcWrite(Call call) throws IOException {
        String url = call.ofAnArgument("url").map(String::valueOf).orElse("an unknown address");
        if (!isOwnDatabase(url)) {
            String table = call.ofAnArgument("tableOrQuery")
                    .map(name -> "the table " + name + " at ")
                    .orElse("");
            // The options of an address may hold a password that no step names.
            write(table + url.replaceFirst("[?;].*", "").replaceFirst("(?<=//|thin:)[^@]*@", ""));
        }
    }

    void beforeKafkaWrite(Call call) throws IOException {
        Stream<Optional<Object>> options = Stream.concat(
                call.arguments().stream().map(Optional::ofNullable),
                Stream.of(Call.ask(call.receiver(), "producerParams")));
        write("Kafka"
                + options.flatMap(Optional::stream)
                        .flatMap(each -> each instanceof Map<?, ?> named
                                ? Stream.ofNullable(named.get("bootstrap.servers"))
                                : Stream.empty())
                        .map(brokers -> " at " + brokers)
                        .findFirst()
                        .orElse(""));
    }

    /** Only an application has the variable. A server's SQL was vetted before it was sent. */
    private void write(String target) throws IOException {
        if (System.getenv(Shadow.VARIABLE) != null
                && layer.locked(() -> !layer.ledger().marked(Mark.SEALED).isEmpty())) {
            refuse(Mark.REFUSED_WRITE, target);
        }
        layer.mark(Mark.WROTE_SERVICE, target);
    }

    /** The mark outlasts the error, which the job may catch. */
    private void refuse(Mark mark, String target) throws IOException {
        layer.mark(mark, target);
        throw new UnsupportedOperationException(
                "Spark Assay refuses to change " + target + ", which no shadow can hold.");
    }

    /** Whether it is in this process's memory, or in files that are the side's own. */
    private boolean isOwnDatabase(String url) throws IOException {
        Matcher inFiles = IN_FILES.matcher(url);
        return IN_MEMORY.matcher(url).matches()
                || (inFiles.matches()
                        && (!inFiles.group(1).startsWith("/")
                                || inFiles.group(1).startsWith(layer.tree() + "/")
                                || isScratch(inFiles.group(1))));
    }

    private boolean isScratch(String path) throws IOException {
        return layer.locked(() -> layer.isScratch(Address.parse(path, Path.of(""))));
    }

    private static String setting(Object client, String key) {
        return Call.ask(client, "getConf", key, "").map(String::valueOf).orElse("");
    }
}
