package io.sparkassay.guard.shadow;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.function.Consumer;

/** What runs before a method that could change something outside the shadow. {@link EntryCall} puts the calls in. */
public enum Checkpoint implements Consumer<Object[]> {
    FILE,
    METASTORE,
    ICEBERG,
    JDBC,
    KAFKA;

    @Override
    public void accept(Object[] entry) {
        Call call = new Call((String) entry[0], entry[1], Arrays.asList(entry).subList(2, entry.length));
        try {
            switch (this) {
                case FILE -> PlainWrites.before(call);
                case METASTORE -> services().beforeMetastoreChange(call);
                case ICEBERG -> services().beforeIcebergChange(call);
                case JDBC -> services().beforeJdbcWrite(call);
                case KAFKA -> services().beforeKafkaWrite(call);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static ServiceWrites services() {
        return new ServiceWrites(Layer.ofThisJvm());
    }
}
