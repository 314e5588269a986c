package io.sparkassay.stored;

import io.sparkassay.config.AssayException;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import io.sparkassay.data.DataFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** Reads text files as lines without losing a byte. Decoding would make all bytes that are not UTF-8 look alike. */
final class TextLines {
    private static final String LINE = "assay_line";
    private static final StructType SCHEMA = new StructType().add(LINE, DataTypes.StringType);
    private static final int SAMPLED_LINES = 200;
    private static final int LONGEST_SAMPLED = 1 << 18;
    private static final String UTF_8 = "\\A(?:[\\x00-\\x7F]++|[\\xC2-\\xDF][\\x80-\\xBF]"
            + "|(?:\\xE0[\\xA0-\\xBF]|\\xED[\\x80-\\x9F]|[\\xE1-\\xEC\\xEE\\xEF][\\x80-\\xBF])[\\x80-\\xBF]"
            + "|(?:\\xF0[\\x90-\\xBF]|\\xF4[\\x80-\\x8F]|[\\xF1-\\xF3][\\x80-\\xBF])[\\x80-\\xBF]{2})*+\\z";

    /** The text of a line of {@link #of}. */
    static final String TEXT = decoded("decode(CAST(" + LINE + " AS BINARY), 'ISO-8859-1')");

    private TextLines() {}

    /** The text of an expression that has one character for each stored byte. */
    static String decoded(String bytes) {
        // Most text is ASCII, which its two lengths show far sooner than the pattern.
        return ("CASE WHEN length(%1$s) = octet_length(%1$s) THEN %1$s"
                        + " WHEN %1$s RLIKE %2$s THEN CAST(encode(%1$s, 'ISO-8859-1') AS STRING)"
                        + " ELSE concat('(not UTF-8) ', %1$s) END")
                .formatted(bytes, Sql.literal(UTF_8));
    }

    /** A document is one line. */
    static FileSet.View of(FileSet files, Session session) {
        boolean whole = files.format(session) == Format.DOCUMENT;
        if (files.isHidden()) {
            return sent(files, session, whole);
        }
        return files.view(
                session, "text", whole ? Map.of("wholetext", "true") : Map.of("lineSep", endOfLine(files)), SCHEMA);
    }

    /** The first lines of the largest file. */
    static List<String> sample(FileSet files, Session session) {
        return files.parts().files().stream()
                .filter(file -> file.size() > 0 && !file.isHidden())
                .max(Comparator.comparingLong(StoredFile::size))
                .map(file -> session.call(
                        "reading " + file.path(),
                        () -> session.spark()
                                .read()
                                .schema(SCHEMA)
                                .option("lineSep", endOfLine(files))
                                .text(DataFile.literally(file.path()))
                                .where("_metadata.file_block_start = 0")
                                .coalesce(1)
                                .limit(SAMPLED_LINES)
                                .selectExpr("left(" + TEXT + ", " + LONGEST_SAMPLED + ")")
                                .as(Encoders.STRING())
                                .collectAsList()))
                .orElse(List.of());
    }

    static boolean allFilesStartAlike(FileSet files, Session session) {
        if (files.parts().isOneFile()) {
            return true;
        }
        // A view hides the metadata of its files.
        return session.call(
                        "reading " + files.parts().root(),
                        () -> session
                                .spark()
                                .read()
                                .schema(SCHEMA)
                                .options(files.options(Map.of("lineSep", endOfLine(files))))
                                .text(DataFile.literally(files.parts().root()))
                                .where("_metadata.file_block_start = 0")
                                .selectExpr(
                                        "xxhash64(" + LINE + ") AS line",
                                        "monotonically_increasing_id() AS place",
                                        "xxhash64(_metadata.file_path) AS file")
                                .groupBy("file")
                                .agg(functions.expr("min_by(line, place) AS first"))
                                .collectAsList()
                                .stream()
                                .map(row -> row.getLong(1))
                                .distinct()
                                .count())
                <= 1;
    }

    private static String endOfLine(FileSet files) {
        return files.write().map(write -> write.option("linesep", "\n")).orElse("\n");
    }

    private static FileSet.View sent(FileSet files, Session session, boolean whole) {
        String bytes;
        try {
            bytes = Files.readString(files.localBytes(), StandardCharsets.ISO_8859_1);
        } catch (IOException e) {
            throw AssayException.infrastructure("Cannot read " + files.parts().root(), e);
        }
        List<String> lines =
                whole ? List.of(bytes) : List.of(bytes.replaceFirst("\n\\z", "").split("\n", -1));
        String name = files.viewName("sent");
        session.perform(
                "reading " + files.parts().root(),
                () -> session.spark()
                        .createDataset(lines, Encoders.STRING())
                        .selectExpr("CAST(encode(value, 'ISO-8859-1') AS STRING) AS " + LINE)
                        .createOrReplaceTempView(name));
        return new FileSet.View(name, List.of());
    }
}
