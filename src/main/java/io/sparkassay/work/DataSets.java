package io.sparkassay.work;

import io.sparkassay.stored.Listing;
import java.nio.file.Path;
import java.util.List;

/** Finds the data sets among files. Each is named by its path from the folder, in which "." is the folder itself. */
public final class DataSets {
    private DataSets() {}

    /** None if the folder does not exist. */
    public static List<DataSet> under(Path folder) {
        return in(Listing.of(folder));
    }

    static List<DataSet> in(Listing files) {
        return files.dataSets().entrySet().stream()
                .map(found -> new DataSet(found.getKey(), found.getValue()))
                .toList();
    }
}
