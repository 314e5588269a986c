package io.sparkassay.report;

import io.sparkassay.finding.Block;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Evidence as HTML. */
final class BlockHtml {
    private BlockHtml() {}

    /** Nothing for the blocks that are attached rather than shown. */
    static Stream<Html> of(Block block) {
        return body(block).stream()
                .map(body -> Html.tag("div", "assay-block")
                        .add(Html.tag("h5").text(block.title()))
                        .add(body));
    }

    private static Optional<Html> body(Block block) {
        if (block instanceof Block.Text text) {
            return Optional.of(Html.tag("p", "assay-prose").text(text.text()));
        }
        if (block instanceof Block.Code code) {
            return Optional.of(code(code));
        }
        if (block instanceof Block.SideBySide pair) {
            return Optional.of(
                    Html.tag("div", "assay-pair").add(of(pair.reference())).add(of(pair.candidate())));
        }
        if (block instanceof Block.Table table) {
            return Optional.of(Html.table(
                    table.header(), IntStream.range(0, table.rows().size()).mapToObj(row -> row(table, row))));
        }
        if (block instanceof Block.Bars bars) {
            return Optional.of(BarChart.of(bars));
        }
        return block instanceof Block.Lines lines ? Optional.of(LineChart.of(lines)) : Optional.empty();
    }

    private static Html code(Block.Code code) {
        List<String> lines = code.text().lines().toList();
        Html text = Html.tag("code");
        for (int i = 0; i < lines.size(); i++) {
            text.add(Html.tag(code.markedLines().contains(i) ? "mark" : "span").text(lines.get(i) + "\n"));
        }
        return Html.tag("pre").add(text);
    }

    private static Html row(Block.Table table, int row) {
        List<String> cells = table.rows().get(row);
        Html line = Html.tag("tr");
        for (int column = 0; column < cells.size(); column++) {
            String value = Objects.requireNonNullElse(cells.get(column), "NULL");
            Html cell = Html.tag("td", "assay-value");
            line.add(
                    table.marked().contains(new Block.Cell(row, column))
                            ? cell.add(Html.tag("mark").text(value))
                            : cell.text(value));
        }
        return line;
    }
}
