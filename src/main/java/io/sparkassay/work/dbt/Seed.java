package io.sparkassay.work.dbt;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.TextFile;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** A seed's CSV file, typed by dbt's rules and not by ours, so that the models compute what they do in production. */
public final class Seed {
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,3})?");
    private static final Pattern TIMESTAMP = Pattern.compile(
            "\\d{4}-\\d\\d-\\d\\d( \\d\\d?:\\d\\d:\\d\\d|T\\d\\d(:\\d\\d){0,2}(\\.\\d+)?(Z|[+-][\\d:]+)?)");

    private final String view;
    private final List<Column> columns = new ArrayList<>();
    private final int rows;

    /** Its cells are text that Spark casts to the type, and null is NULL. */
    record Column(String name, String type, List<@Nullable String> cells) {}

    Seed(Node node, Path file, String view) {
        this.view = view;
        List<CSVRecord> records = records(file, node.config("delimiter", ","));
        this.rows = records.size() - 1;
        for (int i = 0; i < records.get(0).size(); i++) {
            List<@Nullable String> cells = new ArrayList<>();
            for (CSVRecord record : records.subList(1, records.size())) {
                String cell = i < record.size() ? record.get(i) : "";
                cells.add(cell.isBlank() || cell.strip().equalsIgnoreCase("null") ? null : cell);
            }
            String name = records.get(0).get(i);
            String stated = node.config().path("column_types").path(name).asText("");
            columns.add(stated.isEmpty() ? inferred(name.strip(), cells) : new Column(name.strip(), stated, cells));
        }
    }

    /** Sends its cells to the session as a view, which {@link #query} reads. No setting changes how Base64 is parsed. */
    public void register(Session session) {
        ArrayNode all = JsonNodeFactory.instance.arrayNode();
        for (int row = 0; row < rows; row++) {
            ArrayNode cells = all.addArray();
            for (Column column : columns) {
                cells.add(column.cells().get(row));
            }
        }
        String encoded = Base64.getEncoder().encodeToString(all.toString().getBytes(StandardCharsets.UTF_8));
        session.execute("CREATE OR REPLACE TEMPORARY VIEW " + view + " AS SELECT explode(from_json(CAST(unbase64('"
                + encoded + "') AS STRING), 'array<array<string>>')) AS cells");
    }

    String query() {
        return IntStream.range(0, columns.size())
                .mapToObj(i -> "CAST(cells[" + i + "] AS " + columns.get(i).type() + ") AS "
                        + Sql.identifier(columns.get(i).name()))
                .collect(Collectors.joining(", ", "SELECT ", " FROM " + view));
    }

    List<Column> columns() {
        return columns;
    }

    private static List<CSVRecord> records(Path file, String delimiter) {
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(delimiter)
                .setTrailingData(true)
                .get();
        try (CSVParser parser = CSVParser.parse(TextFile.read(file), format)) {
            List<CSVRecord> records = parser.getRecords();
            if (records.isEmpty()) {
                throw AssayException.badInput("The seed " + file + " is empty.");
            }
            records.stream()
                    .filter(record -> record.size() > records.get(0).size())
                    .findFirst()
                    .ifPresent(record -> {
                        throw AssayException.badInput(
                                "Row " + record.getRecordNumber() + " of " + file + " has more cells than its header.");
                    });
            return records;
        } catch (IOException | UncheckedIOException e) {
            throw AssayException.badInput("The seed " + file + " is not CSV: " + e.getMessage());
        }
    }

    /** The first type that fits every cell, in the order in which dbt tries them. */
    private static Column inferred(String name, List<@Nullable String> cells) {
        List<String> given =
                cells.stream().filter(Objects::nonNull).map(String::strip).toList();
        if (given.stream().map(Seed::digits).allMatch(NUMBER.asMatchPredicate())) {
            boolean whole = given.stream()
                    .allMatch(cell ->
                            new BigDecimal(digits(cell)).stripTrailingZeros().scale() <= 0);
            return column(
                    name,
                    whole ? "bigint" : "double",
                    cells,
                    cell -> new BigDecimal(digits(cell)).stripTrailingZeros().toPlainString());
        }
        if (given.stream().allMatch(Seed::isDate)) {
            return column(name, "date", cells, cell -> cell);
        }
        if (given.stream().allMatch(TIMESTAMP.asMatchPredicate())) {
            return column(name, "timestamp", cells, cell -> cell);
        }
        return given.stream().allMatch(cell -> cell.matches("(?i)true|false"))
                ? column(name, "boolean", cells, cell -> cell)
                : new Column(name, "string", cells);
    }

    private static Column column(String name, String type, List<@Nullable String> cells, UnaryOperator<String> clean) {
        List<@Nullable String> cleaned = new ArrayList<>();
        for (String cell : cells) {
            cleaned.add(cell == null ? null : clean.apply(cell.strip()));
        }
        return new Column(name, type, cleaned);
    }

    /** dbt reads "$1,200" and "15%" as numbers. */
    private static String digits(String cell) {
        return cell.replaceAll("^%+|%+$", "")
                .replaceFirst("^(-?)\\p{Sc}+", "$1")
                .replaceFirst("\\p{Sc}+$", "")
                .replace(",", "");
    }

    private static boolean isDate(String cell) {
        try {
            LocalDate.parse(cell.replaceAll("-(\\d)(?!\\d)", "-0$1"));
            return true;
        } catch (DateTimeParseException noDate) {
            return false;
        }
    }
}
