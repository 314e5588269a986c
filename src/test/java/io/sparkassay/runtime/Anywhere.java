package io.sparkassay.runtime;

import io.sparkassay.finding.Finding;
import io.sparkassay.saved.StoredData;
import io.sparkassay.testing.Scenarios;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The one feature that must pass on every kind of target. */
public final class Anywhere {
    public static final String FEATURE = Path.of("src/test/resources/io/sparkassay/runtime/anywhere.feature")
            .toAbsolutePath()
            .toString();

    private Anywhere() {}

    /** Writes an assay.yaml with one target, "there", that has these keys. */
    public static Path config(Path folder, String target) throws IOException {
        return Files.writeString(
                folder.resolve("assay.yaml"), "taxi: {rows: 1000}\ntargets: {there: {" + target + "}}\n");
    }

    public static Scenarios.Outcome run(Path folder, String target) throws IOException {
        return Scenarios.runFiles(FEATURE, "", "assay.config=" + config(folder, target))
                .get(0);
    }

    public static String placeOf(Scenarios.Outcome outcome) {
        return String.valueOf(
                StoredData.of(outcome.on(Finding.Topic.ENGINE).get(0)).get("place"));
    }
}
