package io.sparkassay.data.notebook;

import io.sparkassay.connect.Statement;
import io.sparkassay.finding.Gap;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A notebook as a SQL script. That ends before its first cell in another language, on which the later ones may depend. */
public record SqlCells(Notebook notebook) {
    public List<Statement> statements() {
        return leading().flatMap(SqlCells::statementsOf).toList();
    }

    /** The cell of each statement, numbered where a cell has several. */
    public List<String> names() {
        return leading()
                .flatMap(cell -> {
                    int count = (int) statementsOf(cell).count();
                    return IntStream.rangeClosed(1, count).mapToObj(i -> cell.name() + (count == 1 ? "" : " #" + i));
                })
                .toList();
    }

    public Optional<Gap> gap() {
        return notebook.cells().stream()
                .filter(cell -> !isPlainSql(cell))
                .findFirst()
                .map(cell -> new Gap(
                        Gap.Reason.NOT_RUN,
                        "It was not run from " + cell.name() + " on, because "
                                + (cell.isSql()
                                        ? "%run gives that cell values."
                                        : "that is a %" + cell.language() + " cell.")
                                + (cell.isSql() || cell.isPython()
                                        ? " To run all of it, write: When both submit \""
                                                + notebook.file().getFileName() + "\""
                                        : "")));
    }

    private Stream<Cell> leading() {
        return notebook.cells().stream().takeWhile(SqlCells::isPlainSql);
    }

    private static boolean isPlainSql(Cell cell) {
        return cell.isSql() && cell.widgets().isEmpty();
    }

    private static Stream<Statement> statementsOf(Cell cell) {
        return cell.statements().stream().filter(statement -> !Widget.isRemovedBy(statement));
    }
}
