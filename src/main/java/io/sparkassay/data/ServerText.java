package io.sparkassay.data;

import io.sparkassay.config.AssayException;
import io.sparkassay.connect.Session;
import io.sparkassay.data.hints.Hint;
import io.sparkassay.data.hints.Hints;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Row;

/** CSV and JSON that only the server can see. It reads them itself, and is held to refuse what it would garble. */
record ServerText(Session session, Hints hints) {
    private static final Map<String, String> CSV = Map.of("inferSchema", "true", "multiLine", "true", "escape", "\"");

    FileGroup read(DataFile file, Map<String, String> partitioning) {
        Map<String, String> options = new LinkedHashMap<>(partitioning);
        options.put("mode", "FAILFAST");
        hints.get(Hint.ENCODING).ifPresent(name -> options.put("encoding", name));
        hints.stated().keySet().stream()
                .filter(hint -> hint != Hint.ENCODING
                        && hint != Hint.SEPARATOR
                        && !(hint == Hint.HEADER_ROW && hints.hasNoHeader()))
                .findFirst()
                .ifPresent(hint -> {
                    throw AssayException.badInput(
                            "The server reads " + file.path() + " itself, and cannot be told its \"" + hint
                                    + "\". Convert the file, or use a local copy.");
                });
        if (file.format().equals("csv")) {
            options.putAll(CSV);
            options.put("header", String.valueOf(!hints.hasNoHeader()));
            hints.separator().ifPresent(separator -> options.put("sep", separator.toString()));
        } else if (startsWithOpenArray(file)) {
            // In this mode Spark reads only a file's first value, so it is not for JSON lines.
            options.put("multiLine", "true");
        }
        FileGroup part = FileGroup.inferred(session, file.name(), file.format(), options, file.path())
                .withText(hints::saysText);
        if (session.call(
                "reading " + file.name(),
                () -> !part.read(session)
                        .where("contains(to_json(struct(*)), '\uFFFD')")
                        .isEmpty())) {
            throw AssayException.badInput(
                    file.path() + " is not whole " + hints.get(Hint.ENCODING).orElse("UTF-8") + " text. "
                            + Hints.advice(Hint.ENCODING.row("its encoding")));
        }
        return part;
    }

    private boolean startsWithOpenArray(DataFile file) {
        List<Row> first = session.call(
                "reading " + file.name(),
                () -> session.spark()
                        .read()
                        .text(DataFile.literally(file.path()))
                        .where("trim(value) <> ''")
                        .limit(1)
                        .collectAsList());
        return first.stream()
                .map(row -> row.getString(0).strip())
                .anyMatch(line -> line.startsWith("[") && !line.endsWith("]"));
    }
}
