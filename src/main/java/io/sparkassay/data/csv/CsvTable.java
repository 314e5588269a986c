package io.sparkassay.data.csv;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.sparkassay.config.AssayException;
import io.sparkassay.connect.Sql;
import io.sparkassay.data.hints.Hint;
import io.sparkassay.data.hints.Hints;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A CSV file whose layout and column types have been worked out from every row. */
public final class CsvTable {
    private final CsvLayout layout;
    private final List<CsvColumn> columns = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private final int footerRows;

    private CsvTable(CsvLayout layout) {
        this.layout = layout;
        Hints hints = layout.hints();
        Path file = layout.path().getFileName();
        nameColumns();
        hints.noteOn(layout.path(), layout.file().charset()).ifPresent(notes::add);
        layout.titles()
                .forEach(title ->
                        notes.add("\"" + title.cells().get(0) + "\" above the header of " + file + " is passed over"));
        int stated = hints.number(Hint.FOOTER_ROWS).orElse(0);
        EdgeRows edges = new EdgeRows(layout, columns);
        layout.forEachRow(stated, row -> {
            refuseRepeatedHeader(row);
            edges.take(row);
        });
        Optional<CsvFile.Row> totals = edges.finish();
        totals.ifPresent(
                row -> notes.add("The totals on line " + row.line() + " of " + file + " add up, and are passed over"));
        edges.note().ifPresent(notes::add);
        this.footerRows = totals.isPresent() ? 1 : stated;
        Set<CellFormat> proven =
                columns.stream().flatMap(column -> column.proven().stream()).collect(Collectors.toSet());
        columns.forEach(column -> column.decide(proven, layout));
        columns.forEach(column -> column.note().ifPresent(notes::add));
    }

    public static CsvTable read(Path file, Hints hints) {
        return new CsvTable(CsvLayout.detect(file, hints));
    }

    private void nameColumns() {
        Set<String> names = new HashSet<>();
        for (String written : layout.header().cells()) {
            String name = written.isEmpty() ? "_c" + columns.size() : written;
            if (!names.add(name.toLowerCase(Locale.ROOT))) {
                throw AssayException.badInput(layout.path() + " has two columns named \"" + name + "\". If line "
                        + layout.header().line() + " only groups the columns, name the header. "
                        + Hints.advice(Hint.HEADER_ROW.row(layout.header().line() + 1)));
            }
            columns.add(new CsvColumn(name, layout.hints()));
        }
    }

    private void refuseRepeatedHeader(CsvFile.Row row) {
        List<String> header = layout.header().cells();
        if (header.size() > 1
                && row.cells().get(0).strip().equals(header.get(0))
                && row.stripped().equals(header)) {
            throw AssayException.badInput(layout.path() + ":" + row.line()
                    + " repeats the header. Remove it, or keep the parts as files in one folder.");
        }
    }

    /** The number of columns in {@link #textSchema()}. */
    public int width() {
        return columns.size();
    }

    /** The schema of the JSON lines. */
    public String textSchema() {
        return IntStream.range(0, width()).mapToObj(i -> "c" + i + " STRING").collect(Collectors.joining(", "));
    }

    /** The expressions that turn the JSON lines into the table. A column with no name and no value is left out. */
    public List<String> selectList() {
        return IntStream.range(0, width())
                .filter(i -> !(layout.header().cells().get(i).isEmpty()
                        && columns.get(i).isEmpty()))
                .mapToObj(i -> "CAST(c" + i + " AS " + columns.get(i).sqlType() + ") AS "
                        + Sql.identifier(columns.get(i).name()))
                .toList();
    }

    public List<String> notes() {
        return List.copyOf(notes);
    }

    /** JSON keeps null apart from text and has no dialects, so Spark cannot misread it. */
    public void writeJsonLines(Path target) {
        try {
            Files.createDirectories(target.toAbsolutePath().getParent());
            try (JsonGenerator json = new JsonFactory().createGenerator(Files.newOutputStream(target))) {
                json.setRootValueSeparator(null);
                layout.forEachRow(footerRows, row -> write(json, row.cells()));
            }
        } catch (IOException | UncheckedIOException e) {
            throw AssayException.infrastructure("Cannot write " + target, e);
        }
    }

    private void write(JsonGenerator json, List<String> cells) {
        try {
            json.writeStartObject();
            for (int i = 0; i < width(); i++) {
                json.writeStringField("c" + i, columns.get(i).valueOf(cells.get(i)));
            }
            json.writeEndObject();
            json.writeRaw('\n');
        } catch (IOException e) {
            throw AssayException.infrastructure("Cannot write the rows of " + layout.path(), e);
        }
    }
}
