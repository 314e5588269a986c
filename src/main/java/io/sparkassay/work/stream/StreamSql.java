package io.sparkassay.work.stream;

import io.sparkassay.config.AssayException;
import io.sparkassay.connect.Sql;
import java.util.regex.Matcher;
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
    private static final Pattern NOT_CODE = Pattern.compile(
            "(?s)--[^\\n]*|/\\*.*?\\*/|(?<!(?i)INTERVAL\\s{1,20})'(?:[^'\\\\]++|\\\\.)*+'|\"[^\"]*+\"|`[^`]*+`"
                    + "|(?<interval>'[^']*+')");
    private static final Pattern START =
            Pattern.compile("(?i)\\bWATERMARK\\s+\\S+\\s+DELAY\\b|\\bevents\\s+WATERMARK\\b");
    private static final Pattern CLAUSE = Pattern.compile("(?i)(?<=\\bevents)\\s+WATERMARK\\s+" + TaxiEvents.TIME
            + "\\s+DELAY\\s+OF\\s+INTERVAL\\s+('?\\d{1,9}'?\\s+(?:SECOND|MINUTE|HOUR|DAY)S?\\b'?+)(?!\\s+'?\\d)");

    public static StreamSql parse(String text) {
        String sql = Sql.single(text);
        // Blanks keep every position, so a match in the code can be cut from the text.
        String code = NOT_CODE.matcher(sql)
                .replaceAll(found -> found.group(1) == null
                        ? " ".repeat(found.group().length())
                        : Matcher.quoteReplacement(found.group()));
        StringBuilder query = new StringBuilder();
        String delay = null;
        int copied = 0;
        Matcher clause = CLAUSE.matcher(code);
        while (clause.find()) {
            String written = clause.group(1).replace("'", "").replaceAll("\\s+", " ");
            if (delay != null && !delay.equalsIgnoreCase(written)) {
                throw AssayException.badInput(
                        "The events can have one watermark, not " + delay + " and " + written + ".");
            }
            delay = written;
            query.append(sql, copied, clause.start());
            copied = clause.end();
        }
        if (START.matcher(CLAUSE.matcher(code).replaceAll("")).find()) {
            throw AssayException.badInput("The WATERMARK clause in " + Sql.title(sql) + " is not of the form: " + FORM);
        }
        return new StreamSql(sql, query.append(sql.substring(copied)).toString(), delay);
    }
}
