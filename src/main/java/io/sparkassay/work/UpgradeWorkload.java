package io.sparkassay.work;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Nearest;
import io.sparkassay.config.Resources;
import io.sparkassay.connect.Statement;
import io.sparkassay.data.RetailTables;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The workloads of an upgrade sign-off, on {@link RetailTables}. Their SQL is in the resource folder workloads. */
enum UpgradeWorkload {
    SCAN,
    AGGREGATION,
    JOIN,
    WINDOW,
    ETL,
    MERGE,
    INGESTION;

    static UpgradeWorkload named(String name) {
        List<String> names =
                Arrays.stream(values()).map(UpgradeWorkload::toString).toList();
        int place = names.indexOf(name.strip().toLowerCase(Locale.ROOT));
        if (place < 0) {
            throw AssayException.badInput("There is no workload \"" + name + "\". There are: "
                    + String.join(", ", names) + "." + Nearest.hint(name, names));
        }
        return values()[place];
    }

    Workload on(Workspace workspace) {
        return switch (this) {
            case SCAN, AGGREGATION, JOIN, WINDOW -> SqlWorkload.of(List.of(), script(""));
            case ETL, MERGE -> SqlWorkload.job(script("-reset"), script(""));
            case INGESTION -> new FileIngestion(workspace);
        };
    }

    private List<Statement> script(String suffix) {
        return Scripts.in(Resources.text("workloads/" + this + suffix + ".sql"));
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
