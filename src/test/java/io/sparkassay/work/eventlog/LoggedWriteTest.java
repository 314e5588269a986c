package io.sparkassay.work.eventlog;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.stored.Write;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LoggedWriteTest {
    private static final String SAVE = """
            == Physical Plan ==
            %1$s SaveIntoDataSourceCommand (1)
               +- SaveIntoDataSourceCommand (2)

            (1) %1$s SaveIntoDataSourceCommand
            Output: []

            (2) SaveIntoDataSourceCommand
            Arguments: org.apache.spark.sql.%2$s@294a0b0d, [%3$s], ErrorIfExists
            """;

    @ParameterizedTest
    @ValueSource(strings = {"Execute", "GpuExecute"})
    void aSaveThroughAConnectorHasItsPathOrElseItsConnector(String command) {
        assertThat(LoggedWrite.in("save", SAVE.formatted(command, "delta.sources.DeltaDataSource", "path=/out/d, a=1")))
                .singleElement()
                .matches(LoggedWrite::storesFiles)
                .returns("/out/d", LoggedWrite::target);
        assertThat(LoggedWrite.in("save", SAVE.formatted(command, "JdbcRelationProvider", "dbtable=t")))
                .singleElement()
                .matches(write -> !write.storesFiles())
                .returns("org.apache.spark.sql.JdbcRelationProvider", LoggedWrite::target);
        assertThat(LoggedWrite.in("save", command + " SaveIntoDataSourceCommand"))
                .singleElement()
                .matches(write -> !write.storesFiles());
    }

    @ParameterizedTest
    @ValueSource(strings = {"Execute Insert", "Execute GpuInsert", "GpuExecute GpuInsert"})
    void aFileWriteHasItsPathInBothKindsOfPlan(String command) {
        String name = command + "IntoHadoopFsRelationCommand";
        String arguments = "s3a://lake/a, b, false, Parquet, [path=s3a://lake/a, b], Append, [id]";

        for (String plan : List.of(
                name + " " + arguments,
                name + " (2)\n\n(2) " + name + "\nInput [1]: [id#0]\nArguments: " + arguments)) {
            assertThat(LoggedWrite.in("save", plan)).map(LoggedWrite::target).containsExactly("s3a://lake/a, b");
        }
    }

    @Test
    void theOptionsOfACsvWriteAreFoundByItsPath() {
        List<LoggedWrite> writes = LoggedWrite.in(
                "csv",
                "Execute InsertIntoHadoopFsRelationCommand file:/shadow/out/c, false, [k#4], CSV,"
                        + " [sep=,, escape=\", header=true, __partition_columns=[\"k\"]], ErrorIfExists, [id, k]");

        Write write = LoggedWrite.to("file:/out/c", writes).orElseThrow();
        assertThat(write.options()).containsAllEntriesOf(Map.of("sep", ",", "escape", "\"", "header", "true"));
        assertThat(write.columns().fieldNames()).containsExactly("id", "k");
        assertThat(LoggedWrite.to("/out", writes)).isEmpty();
    }
}
