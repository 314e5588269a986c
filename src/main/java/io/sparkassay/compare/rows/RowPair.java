package io.sparkassay.compare.rows;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A row that has no match, beside the row of the other side that it seems to have become, if there is one. */
public record RowPair(
        @Nullable List<Object> reference, @Nullable List<Object> candidate) {
    /** The columns whose cells do not match. A row that stands alone has none. */
    public List<Integer> differing(List<Column> columns) {
        List<Object> ours = reference;
        List<Object> theirs = candidate;
        if (ours == null || theirs == null) {
            return List.of();
        }
        return IntStream.range(0, columns.size())
                .filter(i -> !ShapeAndFloats.ofCell(columns.get(i), ours.get(i))
                        .matches(ShapeAndFloats.ofCell(columns.get(i), theirs.get(i))))
                .boxed()
                .toList();
    }
}
