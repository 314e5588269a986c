package io.sparkassay.timing;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.ByteSize;
import io.sparkassay.config.Secrets;
import io.sparkassay.connect.Session;
import io.sparkassay.probe.Executor;
import io.sparkassay.probe.SparkRestApi;
import io.sparkassay.runtime.Server;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Asks a side what it has to work with. */
public final class SetupReader {
    /** These differ between any two servers and say nothing about speed. */
    private static final Pattern INCIDENTAL = Pattern.compile(
            "spark\\.(app\\..*|executor\\.id|driver\\.host|submit\\..*|repl\\..*|jars|sql\\.warehouse\\.dir|eventLog\\.dir"
                    + "|local\\.dir|connect\\.grpc\\.binding\\..*|authenticate\\.secret|.*\\.port)");

    /** Spark puts a page of its own options in front of the user's. */
    private static final Pattern ADDED_BY_SPARK = Pattern.compile(
            "(--add-opens=|--add-modules=jdk\\.incubator|--enable-native-access|-XX:\\+IgnoreUnrecognizedVMOptions"
                    + "|-Djava\\.net\\.preferIPv6|-Djdk\\.reflect\\.|-Dio\\.netty\\.)\\S*\\s*");

    /** Each side has a shadow of its own. */
    private static final Pattern SHADOW = Pattern.compile("\"-javaagent:[^\"]*guard\\.jar=[^\"]*\"");

    private SetupReader() {}

    public static Setup read(Server server, Session session) {
        Map<String, String> settings = new TreeMap<>();
        // Only this listing has the defaults, which is where two versions differ.
        session.execute("SET -v").forEach(row -> settings.put(row.getString(0), String.valueOf(row.getString(1))));
        settings.putAll(session.settings());
        return of(
                settings, server.ui().map(ui -> executors(new SparkRestApi(ui))).orElse(Map.of()));
    }

    static Setup of(Map<String, String> inForce, Map<String, String> executors) {
        Map<String, String> settings = new TreeMap<>(inForce);
        settings.keySet().removeIf(key -> INCIDENTAL.matcher(key).matches());
        settings.replaceAll((key, value) -> key.endsWith("JavaOptions")
                ? ADDED_BY_SPARK
                        .matcher(SHADOW.matcher(value).replaceAll(""))
                        .replaceAll("")
                        .strip()
                : value);

        Map<String, String> resources = new TreeMap<>();
        for (String process : List.of("driver", "executor")) {
            String memory = settings.get("spark." + process + ".memory");
            if (memory != null) {
                resources.put(process + " memory", inOneUnit(memory));
            }
        }
        resources.putAll(executors);
        return new Setup(resources, Secrets.hide(settings));
    }

    private static Map<String, String> executors(SparkRestApi api) {
        try {
            List<Executor> working = api.executors().stream()
                    .filter(executor -> executor.active() && executor.cores() > 0)
                    .toList();
            return Map.of(
                    "executors",
                    String.valueOf(working.size()),
                    Setup.CORES,
                    String.valueOf(working.stream().mapToInt(Executor::cores).sum()));
        } catch (AssayException unreachable) {
            // The report shows what is absent as not measured.
            return Map.of();
        }
    }

    /** 2g and 2048m are the same. Spark reads a bare number as MiB. */
    private static String inOneUnit(String memory) {
        try {
            return ByteSize.parse(memory.matches("\\d+") ? memory + "m" : memory)
                    .toString();
        } catch (AssayException unreadable) {
            return memory;
        }
    }
}
