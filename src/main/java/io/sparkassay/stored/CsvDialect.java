package io.sparkassay.stored;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * How CSV files are laid out.
 *
 * @param others the remaining options of a write that decide its bytes
 */
record CsvDialect(String separator, String quote, String escape, boolean header, Map<String, String> others) {
    private static final List<String> OTHERS = List.of("linesep", "encoding", "quoteall", "chartoescapequoteescaping");

    /** No stored value is this, so only a field with nothing in it, not even quotes, is read as null. */
    private static final String NEVER_STORED = "\u0001assay null\u0001";

    static CsvDialect stated(Write write) {
        Map<String, String> others = new HashMap<>(write.options());
        others.putIfAbsent("encoding", write.option("charset", "UTF-8"));
        others.keySet().retainAll(OTHERS);
        return new CsvDialect(
                write.option("sep", write.option("delimiter", ",")).replace("\\t", "\t"),
                write.option("quote", "\""),
                write.option("escape", "\\"),
                Boolean.parseBoolean(write.option("header", "false")),
                others);
    }

    /** Whether it has more than one byte for each ASCII character, and so has no lines that can be read as bytes. */
    boolean isWide() {
        return others.getOrDefault("encoding", "").toUpperCase(Locale.ROOT).matches("UTF-?(16|32).*");
    }

    /** Without a header. One for each way of escaping a quote, the likelier first. */
    static List<CsvDialect> guessed(String sample) {
        List<String> escapes = sample.contains("\\\"") ? List.of("\\", "\"") : List.of("\"", "\\");
        return escapes.stream()
                .map(escape -> Stream.of(",", ";", "\t", "|")
                        .map(separator -> new CsvDialect(separator, "\"", escape, false, Map.of()))
                        .max(Comparator.comparingInt(dialect -> dialect.evenWidth(sample)))
                        .orElseThrow())
                .toList();
    }

    /** The number of fields if every record has as many, and otherwise 0. The sample may stop inside its last record. */
    private int evenWidth(String sample) {
        List<List<String>> records = records(sample);
        List<Integer> widths = records.stream()
                .limit(Math.max(1, records.size() - 1))
                .map(List::size)
                .distinct()
                .toList();
        return widths.size() == 1 ? widths.get(0) : 0;
    }

    /** As many as fit this dialect, from the start of a text whose lines end in a line feed. */
    List<List<String>> records(String text) {
        String mark = Pattern.quote(quote.isEmpty() ? "\0" : quote);
        String escaped = escape.equals(quote) || escape.isEmpty() ? mark + mark : Pattern.quote(escape) + ".";
        String end = Pattern.quote(separator) + "|\\r?\\n";
        Matcher field = Pattern.compile("(?s)\\G(?:%1$s((?:%2$s|(?!%1$s).)*+)%1$s|((?:(?!%3$s).)*+))(%3$s)"
                        .formatted(mark, escaped, end))
                .matcher(text);
        List<List<String>> records = new ArrayList<>();
        List<String> record = new ArrayList<>();
        while (field.find()) {
            record.add(field.group(1) == null ? field.group(2) : field.group(1).replace(escape + quote, quote));
            if (!field.group(3).equals(separator)) {
                records.add(record);
                record = new ArrayList<>();
            }
        }
        return records;
    }

    CsvDialect withHeader(boolean has) {
        return new CsvDialect(separator, quote, escape, has, others);
    }

    /** For Spark's reader, so that it changes no field and refuses a record that does not fit. */
    Map<String, String> readingOptions(String endOfLine) {
        Map<String, String> options = new HashMap<>(others);
        options.putIfAbsent("linesep", endOfLine);
        if (!isWide()) {
            options.put("encoding", "ISO-8859-1");
        }
        String bytes = new String(separator.getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1);
        options.putAll(Map.of(
                "sep",
                isWide() ? separator : bytes,
                "quote",
                quote,
                "escape",
                escape,
                "header",
                String.valueOf(header),
                "multiLine",
                "true",
                "mode",
                "FAILFAST",
                "unescapedQuoteHandling",
                "RAISE_ERROR",
                "nullValue",
                NEVER_STORED));
        return options;
    }

    void describe(Storage storage) {
        storage.with("separator", shown(separator))
                .with("quote", shown(quote))
                .with("escape character", shown(escape))
                .with("header", header ? "present" : "absent")
                .with("quoting", Boolean.parseBoolean(others.get("quoteall")) ? "of all fields" : "where needed")
                .with("end of line", shown(others.getOrDefault("linesep", "\n")))
                .with("encoding", others.getOrDefault("encoding", "UTF-8").toUpperCase(Locale.ROOT));
    }

    static String shown(String characters) {
        return "'" + characters.replace("\t", "\\t").replace("\r", "\\r").replace("\n", "\\n") + "'";
    }
}
