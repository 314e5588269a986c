package io.sparkassay.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.accelerator.Accelerator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The plans are made up, from the operators' names in Spark, RAPIDS 26.08.1 and Comet 1.2.0. */
class WritersTest {
    private static final Accelerator GPU = Accelerator.onDevice("the GPU");
    private static final Accelerator COMET = Accelerator.onDevice("Comet");
    private static final String ROWS = "\n+- GpuColumnarToRow false\n   +- GpuRange (0, 9)";

    @ParameterizedTest
    @CsvSource({
        "AppendData, AppendDataExec",
        "OverwriteByExpression, OverwriteByExpression",
        "OverwritePartitionsDynamic, OverwritePartitionsDynamic",
        "ReplaceData, ReplaceData",
        "WriteDelta, WriteDelta",
        "CreateTableAsSelect, CreateTableAsSelect",
        "AtomicReplaceTableAsSelect, AtomicReplaceTableAsSelect",
        "Execute CreateDataSourceTableAsSelectCommand, CreateDataSourceTableAsSelectCommand",
        "Execute CreateHiveTableAsSelectCommand, WriteFiles",
        "Execute OptimizedCreateHiveTableAsSelectCommand, WriteFiles",
        "Execute InsertIntoHadoopFsRelationCommand, WriteFiles"
    })
    void anOperatorOfSparksThatTakesRowsAndStoresThemIsAFallback(String writer, String allowedAs) {
        Placement placement = place(writer + " t" + ROWS, GPU);

        assertThat(placement.fallbacks()).map(Fallback::name).containsExactly(writer);
        assertThat(placement.fallbacksBeyond(List.of(allowedAs))).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"AppendDataExecV1", "OverwriteByExpressionExecV1", "Execute SaveIntoDataSourceCommand"})
    void aCommandWhoseConnectorWritesIsAFallback(String command) {
        assertThat(place(command + " t", GPU).fallbacks()).map(Fallback::name).containsExactly(command);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "GpuAppendData",
                "GpuOverwriteByExpression",
                "GpuOverwritePartitionsDynamic",
                "GpuReplaceData",
                "GpuWriteDelta",
                "GpuAppendDataExecV1",
                "GpuExecute SaveIntoDataSourceCommand",
                "Execute GpuCreateDataSourceTableAsSelectCommand",
                "Execute GpuInsertIntoHadoopFsRelationCommand"
            })
    void aWriterOfRapidsIsAccelerated(String writer) {
        Placement placement = place(writer + " t\n+- GpuRange (0, 9)", GPU);

        assertThat(placement.accelerated()).map(Operator::name).containsExactly(writer, "GpuRange");
        assertThat(placement.fallbacks()).isEmpty();
    }

    @Test
    void cometsIcebergWriteIsAcceleratedOnlyWithItsOwnWriter() {
        String plan = "IcebergCommit t\n+- %s t\n   +- CometNativeScan parquet [a#1]";

        assertThat(place(plan.formatted("CometIcebergWrite"), COMET).verdict()).isEqualTo(Placement.Verdict.ENTIRELY);
        assertThat(place(plan.formatted("IcebergWrite"), COMET).fallbacks())
                .map(Fallback::name)
                .containsExactly("IcebergWrite");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "AtomicCreateTableAsSelect t",
                "Execute CreateDataSourceTableAsSelectCommand\n   +- CreateDataSourceTableAsSelectCommand t\n      +- Range (0, 9)",
                "Execute InsertIntoHadoopFsRelationCommand t\n+- GpuWriteFiles\n   +- GpuRange (0, 9)",
                "OverwriteByExpression x, org.apache.spark.sql.execution.datasources.noop.NoopWrite$@708cca78" + ROWS,
                "OverwriteByExpression (2)\n+- GpuRange (1)\n\n\n(1) GpuRange\n\n(2) OverwriteByExpression\nArguments: NoopWrite"
            })
    void aCommandThatWrapsAWriteOrStoresNothingIsNoFallback(String plan) {
        assertThat(place(plan, GPU).fallbacks()).isEmpty();
    }

    @Test
    void screeningNamesAWriteThatRapidsDeclines() {
        Explanation explanation = new Explanation("""
                !Exec <AppendDataExec> cannot run on GPU because the table is not supported
                  *Exec <RangeExec> will run on GPU
                """, GPU);

        assertThat(explanation.planning("a write").on(GPU).fallbacks())
                .map(Fallback::name)
                .containsExactly("AppendData");
    }

    private static Placement place(String plan, Accelerator accelerator) {
        return Planning.of(Plan.parse(plan), Reasons.UNKNOWN).on(accelerator);
    }
}
