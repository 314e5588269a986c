package io.sparkassay.connect;

import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import org.apache.spark.connect.proto.ExecutePlanResponse;
import org.apache.spark.connect.proto.Expression;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.connect.Dataset;
import org.apache.spark.sql.util.CloseableIterator;
import org.sparkproject.com.google.protobuf.ByteString;

/**
 * The rows of one execution as {@link ArrowValues}, one batch in memory at a time. The query starts when this is made
 * and stops when it is closed. Each read is a call of its own, so streams of two sessions can be read in step.
 */
public final class ValueStream implements Iterator<List<Object>>, AutoCloseable {
    private final Session session;
    private final String what;
    private final CloseableIterator<ExecutePlanResponse> responses;
    private Iterator<List<Object>> batch = Collections.emptyIterator();
    private ByteString chunks = ByteString.EMPTY;
    private List<ExecutedOperator> plan = List.of();
    private final Map<String, List<Long>> observed = new HashMap<>();
    private boolean ended;

    public ValueStream(Session session, String what, Dataset<Row> query) {
        this.session = session;
        this.what = what;
        this.responses = session.call(what, () -> session.spark().executeInternal(query.plan()));
    }

    @Override
    public boolean hasNext() {
        while (!batch.hasNext() && !ended) {
            session.perform(what, () -> receive(true));
        }
        return batch.hasNext();
    }

    @Override
    public List<Object> next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        return batch.next();
    }

    private void receive(boolean decode) {
        ended = !responses.hasNext();
        if (ended) {
            return;
        }
        ExecutePlanResponse response = responses.next();
        if (response.hasMetrics()) {
            plan = response.getMetrics().getMetricsList().stream()
                    .map(ExecutedOperator::of)
                    .toList();
        }
        response.getObservedMetricsList()
                .forEach(metric -> observed.put(
                        metric.getName(),
                        metric.getValuesList().stream()
                                .filter(Expression.Literal::hasLong)
                                .map(Expression.Literal::getLong)
                                .toList()));
        if (decode && response.hasArrowBatch()) {
            // From 4.1 on, a batch too large for one message comes in chunks.
            ExecutePlanResponse.ArrowBatch part = response.getArrowBatch();
            chunks = chunks.concat(part.getData());
            if (part.getChunkIndex() + 1 >= part.getNumChunksInBatch()) {
                batch = ArrowValues.rows(chunks.newInput()).iterator();
                chunks = ByteString.EMPTY;
            }
        }
    }

    /** The bytes that Spark sent for a text value, also where they are not UTF-8. */
    public static byte[] bytesOf(String text) {
        return ArrowValues.bytesOf(text);
    }

    /** Lets the query finish without decoding its rows. */
    public List<ExecutedOperator> skipToPlan() {
        while (!ended) {
            session.perform(what, () -> receive(false));
        }
        return plan;
    }

    /** Empty until every row has been read. */
    public List<ExecutedOperator> executedPlan() {
        return plan;
    }

    /** The BIGINT values of an observed metric. Empty until every row has been read, and if the server sent none. */
    public List<Long> observed(String name) {
        return observed.getOrDefault(name, List.of());
    }

    @Override
    public void close() {
        try {
            responses.close();
        } catch (Exception serverIsGone) {
            // Then there is nothing left to release, and the error that says so is already on its way.
        }
    }
}
