package io.sparkassay.connect;

import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.spark.connect.proto.ConfigRequest;
import org.apache.spark.connect.proto.KeyValue;

/** Reads and changes many of a session's settings in one request. */
public record Configuration(Session session) {
    /** Spark's own word for a setting with no value. Giving it to one unsets it. */
    public static final String UNSET = "<undefined>";

    /** The values in force, defaults included. A key that the server does not know is left out. */
    public Map<String, String> values(Collection<String> keys) {
        return send(
                operation().setGetOption(ConfigRequest.GetOption.newBuilder().addAllKeys(keys)));
    }

    /** Those that Spark itself declares and lets a session change. */
    public Set<String> modifiable(Collection<String> keys) {
        Map<String, String> answers = send(operation()
                .setIsModifiable(ConfigRequest.IsModifiable.newBuilder().addAllKeys(keys)));
        answers.values().removeIf(answer -> !answer.equals("true"));
        return answers.keySet();
    }

    public void set(Map<String, String> settings) {
        ConfigRequest.Set.Builder given = ConfigRequest.Set.newBuilder();
        ConfigRequest.Unset.Builder removed = ConfigRequest.Unset.newBuilder();
        settings.forEach((key, value) -> {
            if (value.equals(UNSET)) {
                removed.addKeys(key);
            } else {
                given.addPairs(KeyValue.newBuilder().setKey(key).setValue(value));
            }
        });
        if (given.getPairsCount() > 0) {
            send(operation().setSet(given));
        }
        if (removed.getKeysCount() > 0) {
            send(operation().setUnset(removed));
        }
    }

    /** What puts these keys back as they are now. */
    public Map<String, String> restoring(Collection<String> keys) {
        Map<String, String> set = send(operation()
                .setGetWithDefault(ConfigRequest.GetWithDefault.newBuilder()
                        .addAllPairs(keys.stream()
                                .map(key -> KeyValue.newBuilder().setKey(key).build())
                                .toList())));
        keys.forEach(key -> set.putIfAbsent(key, UNSET));
        return set;
    }

    private static ConfigRequest.Operation.Builder operation() {
        return ConfigRequest.Operation.newBuilder();
    }

    private Map<String, String> send(ConfigRequest.Operation.Builder operation) {
        Map<String, String> pairs = new TreeMap<>();
        session.call("its settings", () -> session.spark().client().config(operation.build())).getPairsList().stream()
                .filter(KeyValue::hasValue)
                .forEach(pair -> pairs.put(pair.getKey(), pair.getValue()));
        return pairs;
    }
}
