package io.sparkassay.work;

import io.sparkassay.compare.Result;
import io.sparkassay.connect.Statement;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a piece of work gave back. */
public sealed interface Output {
    Output NO_COLUMNS = new None("its last statement returns no columns.");

    /** A query's result. */
    record Rows(Result result) implements Output {}

    /** A query for it, which runs if a step needs the rows. */
    record Unread(Statement query) implements Output {}

    /**
     * Tables and folders.
     *
     * @param readBack the result of a query that a job ended with
     * @param gap why there may be more than these
     * @param listing finds them again, with the files that they have by then
     */
    record Written(
            List<DataSet> dataSets,
            @Nullable Result readBack,
            @Nullable String gap,
            Supplier<List<DataSet>> listing) implements Output {
        public Written(List<DataSet> dataSets) {
            this(dataSets, null, null);
        }

        /** For outputs that nothing writes again. */
        public Written(List<DataSet> dataSets, @Nullable Result readBack, @Nullable String gap) {
            this(dataSets, readBack, gap, () -> dataSets);
        }

        /** A timing repeats the work, and each repeat replaces the files of the last. */
        public Written asTheyAreNow() {
            return new Written(listing.get(), readBack, gap, listing);
        }

        public Written without(Set<String> names) {
            return new Written(
                    dataSets.stream()
                            .filter(each -> !names.contains(each.name()))
                            .toList(),
                    readBack,
                    gap);
        }
    }

    /** Nothing that could be compared. The reason completes "The candidate's work has no result: ...". */
    record None(String reason) implements Output {}
}
