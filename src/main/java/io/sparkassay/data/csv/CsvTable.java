package io.sparkassay.data.csv;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.sparkassay.config.AssayException;
import io.sparkassay.connect.Sql;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A CSV file whose layout and column types have been worked out from every row. */
public final class CsvTable {
    private final CsvLayout layout;
    private final List<CsvColumn> columns;

    private CsvTable(CsvLayout layout, List<CsvColumn> columns) {
        this.layout = layout;
        this.columns = columns;
    }

    public static CsvTable read(Path file) {
        CsvLayout layout = CsvLayout.detect(file);
        List<CsvColumn> columns = new ArrayList<>();
        Set<String> names = new HashSet<>();
        for (String written : layout.header()) {
            String name = written.isEmpty() ? "_c" + columns.size() : written;
            if (!names.add(name.toLowerCase(Locale.ROOT))) {
                throw AssayException.badInput(file + " has two columns named \"" + name + "\".");
            }
            columns.add(new CsvColumn(name));
        }
        layout.forEachRow((cells, line) -> {
            for (int i = 0; i < columns.size(); i++) {
                columns.get(i).observe(cells.get(i), line);
            }
        });
        Set<CellFormat> proven =
                columns.stream().flatMap(column -> column.proven().stream()).collect(Collectors.toSet());
        columns.forEach(column -> column.decide(proven, layout));
        return new CsvTable(layout, columns);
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
                .filter(i ->
                        !(layout.header().get(i).isEmpty() && columns.get(i).isEmpty()))
                .mapToObj(i -> "CAST(c" + i + " AS " + columns.get(i).sqlType() + ") AS "
                        + Sql.identifier(columns.get(i).name()))
                .toList();
    }

    public List<String> notes() {
        List<String> notes = new ArrayList<>();
        Path name = layout.file().getFileName();
        layout.titles()
                .forEach(title -> notes.add("\"" + title + "\" above the header of " + name + " is passed over"));
        columns.forEach(column -> column.note().ifPresent(notes::add));
        return notes;
    }

    /** JSON keeps null apart from text and has no dialects, so Spark cannot misread it. */
    public void writeJsonLines(Path target) {
        try {
            Files.createDirectories(target.toAbsolutePath().getParent());
            try (JsonGenerator json = new JsonFactory().createGenerator(Files.newOutputStream(target))) {
                json.setRootValueSeparator(null);
                layout.forEachRow((cells, line) -> write(json, cells));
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
            throw AssayException.infrastructure("Cannot write the rows of " + layout.file(), e);
        }
    }
}
