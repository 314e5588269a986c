package io.sparkassay.stored;

import io.sparkassay.compare.rows.BothSides;
import io.sparkassay.connect.Session;
import io.sparkassay.connect.Sql;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Reads CSV files as columns of the text that is stored. They are never typed, since "007" and "7" would then match. */
final class CsvCells {
    private static final Pattern NUMBER = Pattern.compile("[-+]?[\\d.]+([eE][-+]?\\d+)?");

    private final FileSet files;
    private final Session session;
    private final Optional<CsvDialect> stated;
    private final List<String> lines;
    private @Nullable Boolean startAlike;

    CsvCells(FileSet files, Session session) {
        this.files = files;
        this.session = session;
        this.stated = files.write().map(CsvDialect::stated);
        this.lines = stated.filter(CsvDialect::isWide).isPresent() ? List.of() : TextLines.sample(files, session);
    }

    /** The ways to read both, the likelier first. A write that was seen decides, and a guess is the same for both. */
    static List<BothSides<CsvDialect>> dialectsOf(CsvCells reference, CsvCells candidate) {
        return CsvDialect.guessed(reference.lines.isEmpty() ? candidate.sample() : reference.sample()).stream()
                .map(guess -> {
                    boolean header = (reference.stated.isEmpty() || candidate.stated.isEmpty())
                            && reference.firstRecord(guess).equals(candidate.firstRecord(guess))
                            && couldBeNames(reference.firstRecord(guess));
                    BothSides<CsvDialect> both = new BothSides<>(reference, candidate)
                            .map(side -> side.stated.orElse(guess.withHeader(header)));
                    // A reader drops the first line of every file, whatever it holds.
                    boolean safe = (!both.reference().header() || reference.startAlike())
                            && (!both.candidate().header() || candidate.startAlike());
                    return safe ? both : both.map(dialect -> dialect.withHeader(false));
                })
                .filter(both -> reference.fits(both.reference()) && candidate.fits(both.candidate()))
                .distinct()
                .toList();
    }

    String query(CsvDialect dialect) {
        List<String> names = names(dialect);
        StructType schema = new StructType();
        List<String> cells = new ArrayList<>();
        for (int i = 0; i < names.size(); i++) {
            String cell = "assay_" + i;
            schema = schema.add(cell, DataTypes.StringType);
            cells.add((dialect.isWide() ? cell : TextLines.decoded(cell)) + " AS " + Sql.identifier(names.get(i)));
        }
        return files.view(session, "csv", dialect.readingOptions(endOfLine()), schema)
                .select(cells);
    }

    boolean isIn(Session other) {
        return session.id().equals(other.id());
    }

    String endOfLine() {
        // A quoted field may hold a line's end of its own, so the first line that closes its quotes decides.
        long quotes = 0;
        for (String line : lines) {
            quotes += line.replace("\\\\", "")
                    .replace("\\\"", "")
                    .chars()
                    .filter(each -> each == '"')
                    .count();
            if (quotes % 2 == 0) {
                return line.endsWith("\r") ? "\r\n" : "\n";
            }
        }
        return "\n";
    }

    private boolean fits(CsvDialect dialect) {
        return !names(dialect).isEmpty();
    }

    private List<String> names(CsvDialect dialect) {
        if (dialect.isWide()) {
            return files.view(session, "csv", dialect.readingOptions("\n"), null).partitions().stream()
                    .filter(column -> !files.parts().partitionColumns().contains(column))
                    .toList();
        }
        List<String> first = firstRecord(dialect);
        List<String> declared = files.write().map(Write::columns).stream()
                .flatMap(columns -> Stream.of(columns.fieldNames()))
                .filter(column -> !files.parts().partitionColumns().contains(column))
                .toList();
        if (!dialect.header() && (first.isEmpty() || declared.size() == first.size())) {
            return declared;
        }
        return IntStream.range(0, first.size())
                .mapToObj(i -> dialect.header() && !first.get(i).isEmpty() ? first.get(i) : "_c" + i)
                .toList();
    }

    private List<String> firstRecord(CsvDialect dialect) {
        return dialect.records(sample()).stream().findFirst().orElse(List.of());
    }

    private String sample() {
        return lines.isEmpty() ? "" : String.join("\n", lines) + "\n";
    }

    private boolean startAlike() {
        if (startAlike == null) {
            startAlike = lines.isEmpty() || TextLines.allFilesStartAlike(files, session);
        }
        return startAlike;
    }

    /** Names such as 2023 are common after the first column. */
    private static boolean couldBeNames(List<String> cells) {
        return !cells.isEmpty()
                && cells.stream().distinct().count() == cells.size()
                && !NUMBER.matcher(cells.get(0)).matches()
                && cells.stream().noneMatch(cell -> NUMBER.matcher(cell).matches() && cell.contains("."));
    }
}
