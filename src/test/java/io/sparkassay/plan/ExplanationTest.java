package io.sparkassay.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.accelerator.Accelerator;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The explanations are abridged from what RAPIDS 26.08.1 logs. */
class ExplanationTest {
    private static final Accelerator GPU = Accelerator.onDevice("the GPU");

    @Test
    void anOperatorThatRapidsDoesNotKnowIsAFallbackAndAnUnknownExpressionIsAReason() {
        Placement placement = place("""
                !Exec <SortAggregateExec> cannot run on GPU because not all expressions can be replaced
                  @Expression <AggregateExpression> corr(id#3L, id#3L) could run on GPU
                    ! <Corr> corr(id#3L, id#3L) cannot run on GPU because it is not supported
                  #Exec <SortExec> could run on GPU but is going to be removed because of the join
                    *Exec <ProjectExec> will run on GPU
                      ^ <SoundEx> soundex(n#5) will run on GPU via CPU bridge because it has no kernel
                      ! <BatchEvalPythonExec> cannot run on GPU because it is Python
                        *Exec <FileSourceScanExec> will run on GPU
                """);

        assertThat(placement.fallbacks())
                .map(fallback -> fallback.name() + " " + fallback.reasons())
                .containsExactly(
                        "SortAggregate [Corr: it is not supported]",
                        "GpuCpuBridge [SoundEx: it has no kernel]",
                        "BatchEvalPython [it is Python]");
        assertThat(placement.accelerated()).map(Operator::name).containsExactly("Project", "FileSourceScan");
        assertThat(placement.fallbacksBeyond(List.of("SortAggregateExec", "GpuCpuBridge")))
                .hasSize(1);
    }

    @Test
    void aWriteThatRapidsDeclinesIsAFallback() {
        Placement placement = place("""
                !Exec <DataWritingCommandExec> cannot run on GPU because not all data writing commands can be replaced
                  !Output <InsertIntoHadoopFsRelationCommand> cannot run on GPU because CSV output is not supported
                  *Exec <RangeExec> will run on GPU
                """);

        assertThat(placement.fallbacks())
                .singleElement()
                .satisfies(
                        fallback -> assertThat(fallback.reasons()).anyMatch(reason -> reason.contains("CSV output")));
        assertThat(placement.fallbacksBeyond(List.of("WriteFiles"))).isEmpty();
    }

    @Test
    void aLaterStageOfAnAdaptivePlanIsToldFromAWholePlan() {
        assertThat(new Explanation(
                                "*Exec <HashAggregateExec> will run on GPU\n  !Exec <AQEShuffleReadExec> cannot run on GPU because no",
                                GPU)
                        .isWhole())
                .isFalse();
        assertThat(new Explanation(
                                "*Exec <HashAggregateExec> will run on GPU\n  *Exec <RangeExec> will run on GPU", GPU)
                        .isWhole())
                .isTrue();
    }

    private static Placement place(String explanation) {
        return new Explanation(explanation, GPU).planning("a query").on(GPU);
    }
}
