package io.sparkassay.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.TextFile;
import io.sparkassay.connect.ExecutedOperator;
import io.sparkassay.testing.SharedData;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlacementTest {
    private static final Accelerator GPU = Accelerator.onDevice("the GPU");

    @ParameterizedTest
    @CsvSource({
        "01-gpu-full-nds-q66-reused-exchange, ENTIRELY",
        "02-gpu-full-scan-v1, ENTIRELY",
        "03-gpu-full-scan-v2, ENTIRELY",
        "04-gpu-partial-collectlimit-textscan, PARTLY",
        "05-gpu-localtablescan, ENTIRELY",
        "06-gpu-partial-join-rdd-source, PARTLY",
        "09-photon-aqe-nds-q88, NOT_AT_ALL",
        "11-cpu-aqe-small, NOT_AT_ALL",
        "12-gpu-aqe-final-faq, ENTIRELY",
        "13-gpu-aqe-before-execution-faq, UNKNOWN"
    })
    void aRecordedPlanGetsItsKnownVerdict(String name, Placement.Verdict verdict) {
        assertThat(recorded(name).verdict()).isEqualTo(verdict);
    }

    @Test
    void theRecordedFallbacksAreNamed() {
        assertThat(recorded("04-gpu-partial-collectlimit-textscan").fallbacks())
                .extracting(Fallback::name)
                .containsExactly("CollectLimit", "Scan text");
        assertThat(recorded("06-gpu-partial-join-rdd-source").fallbacks())
                .extracting(Fallback::name)
                .containsExactly("SerializeFromObject", "Scan", "SerializeFromObject", "Scan");
    }

    @Test
    void theSubqueriesOfAFormattedPlanAreRead() {
        assertThat(recorded("01-gpu-full-nds-q66-reused-exchange").accelerated())
                .filteredOn(Operator::inSubquery)
                .extracting(Operator::name)
                .contains("GpuBroadcastExchange", "GpuFilter", "GpuScan parquet");
    }

    @Test
    void anOperatorIsAllowedByItsPlanNameOrItsClass() {
        Placement placement = recorded("04-gpu-partial-collectlimit-textscan");

        assertThat(placement.fallbacksBeyond(List.of("CollectLimitExec", "FileSourceScanExec")))
                .isEmpty();
        assertThat(placement.fallbacksBeyond(List.of("CollectLimit", "Scan parquet")))
                .extracting(Fallback::name)
                .containsExactly("Scan text");
    }

    @Test
    void aRecordedDriverLogGivesReasonsAndFixes() {
        Reasons reasons = Reasons.inLog(TextFile.read(SharedData.resolve("plans/rapids-explain-driver.log")));

        Fallback project = Placement.of(Plan.parse("Project [a#1]"), GPU, reasons)
                .fallbacks()
                .get(0);

        assertThat(project.reasons())
                .singleElement()
                .asString()
                .startsWith("FormatNumber: format_number with floating");
        assertThat(project.fix()).get().asString().contains("spark.rapids.sql.formatNumberFloat.enabled=true");
    }

    @Test
    void aPlanOfNothingButLocalRowsIsNotOnTheGpu() {
        assertThat(Placement.of(Plan.parse("LocalTableScan [a#1]"), GPU, Reasons.UNKNOWN)
                        .verdict())
                .isEqualTo(Placement.Verdict.NOT_AT_ALL);
    }

    @Test
    void anExecutionGainsTheSubqueryFallbacksThatSparkLeavesOutOfItsReport() {
        Planning planned = Planning.of(Plan.parse("""
                GpuProject [Subquery scalar-subquery#1]
                :  +- Subquery scalar-subquery#1, [id=#2]
                :     +- *(2) HashAggregate(keys=[], functions=[corr(a#3, a#3)])
                +- *(1) Range (0, 10, step=1, splits=2)
                """), Reasons.UNKNOWN);
        List<ExecutedOperator> executed = List.of(
                new ExecutedOperator("GpuProject", 1, 1, Map.of()), new ExecutedOperator("GpuRange", 2, 1, Map.of()));

        assertThat(planned.executed(executed).on(GPU).fallbacks())
                .extracting(Fallback::name)
                .containsExactly("HashAggregate");
    }

    private static Placement recorded(String name) {
        String text = TextFile.read(SharedData.resolve("plans/" + name + ".plan.txt"));
        return Placement.of(Plan.parse(text), GPU, Reasons.UNKNOWN);
    }
}
