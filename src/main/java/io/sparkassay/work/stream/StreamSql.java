package io.sparkassay.work.stream;

import io.sparkassay.config.AssayException;
import io.sparkassay.connect.Sql;
import io.sparkassay.connect.Tokens;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A streaming query. Its watermark is written as Spark 4.1 writes it; we take the clause out and apply it ourselves, so
 * that the same text runs on 3.5 and as a batch.
 *
 * @param query without the clause
 * @param watermarkDelay such as "10 MINUTES"
 */
public record StreamSql(
        String written, String query, @Nullable String watermarkDelay) {
    private static final String FORM = "FROM events WATERMARK " + TaxiEvents.TIME + " DELAY OF INTERVAL 10 MINUTES";
    private static final Pattern DELAY = Pattern.compile("(?i)\\d{1,9} (SECOND|MINUTE|HOUR|DAY)S?");

    public static StreamSql parse(String text) {
        String sql = Sql.single(text);
        Tokens tokens = Tokens.of(sql);
        StringBuilder query = new StringBuilder();
        String delay = null;
        int copied = 0;
        for (int at = 0; at < tokens.size(); at++) {
            boolean onEvents = tokens.has(at - 1, EventViews.NAME);
            if (!tokens.has(at, "WATERMARK") || !(onEvents || tokens.has(at + 2, "DELAY"))) {
                continue;
            }
            // The number and the unit may be in one string.
            int amount = at + 5;
            int last = tokens.get(amount).value().strip().matches("\\d+") ? amount + 1 : amount;
            String written = (tokens.get(amount).value()
                            + (last > amount ? " " + tokens.get(last).text() : ""))
                    .replaceAll("\\s+", " ");
            if (!onEvents
                    || !tokens.has(at + 1, TaxiEvents.TIME, "DELAY", "OF", "INTERVAL")
                    || !DELAY.matcher(written).matches()
                    || tokens.get(last + 1).value().matches("\\d.*")) {
                throw AssayException.badInput(
                        "The WATERMARK clause in " + Sql.title(sql) + " is not of the form: " + FORM);
            }
            if (delay != null && !delay.equalsIgnoreCase(written)) {
                throw AssayException.badInput(
                        "The events can have one watermark, not " + delay + " and " + written + ".");
            }
            delay = written;
            query.append(sql, copied, tokens.get(at - 1).end());
            copied = tokens.get(last).end();
        }
        return new StreamSql(sql, query.append(sql.substring(copied)).toString(), delay);
    }
}
