package io.sparkassay.work.application;

import io.sparkassay.config.AssayException;
import io.sparkassay.data.PortableTable;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The scenario's tables, as {@link TableViews} reads them inside an application. */
final class TablesFile {
    private TablesFile() {}

    static Path write(List<PortableTable> tables, Path file) {
        Properties all = new Properties();
        for (int view = 0; view < tables.size(); view++) {
            PortableTable table = tables.get(view);
            all.setProperty(view + ".name", table.name());
            for (int index = 0; index < table.parts().size(); index++) {
                put(all, view + "." + index + ".", table.parts().get(index));
            }
        }
        try (Writer out = Files.newBufferedWriter(file)) {
            all.store(out, null);
            return file;
        } catch (IOException e) {
            throw AssayException.infrastructure("Cannot write " + file, e);
        }
    }

    private static void put(Properties all, String prefix, PortableTable.Part part) {
        Map<String, String> options = new TreeMap<>(part.options());
        all.setProperty(prefix + "format", part.format());
        all.setProperty(prefix + "schema", part.schema());
        Map.of(
                        "path",
                        part.paths(),
                        "column",
                        part.columns(),
                        "key",
                        List.copyOf(options.keySet()),
                        "value",
                        List.copyOf(options.values()))
                .forEach((list, items) -> IntStream.range(0, items.size())
                        .forEach(i -> all.setProperty(prefix + list + "." + i, items.get(i))));
    }
}
