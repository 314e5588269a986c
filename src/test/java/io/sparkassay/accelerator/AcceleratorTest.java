package io.sparkassay.accelerator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparkassay.lint.CpuSide;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.Version;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class AcceleratorTest {
    private static final Version SPARK = Version.ofSpark("4.1.1");

    static List<Accelerator> all() {
        return Accelerator.all();
    }

    @Test
    void theServiceFileListsThem() {
        assertThat(all()).extracting(Accelerator::name).containsExactly("RAPIDS", "Comet");
    }

    @ParameterizedTest
    @MethodSource("all")
    void eachIsFoundByItsWordsAndByItsSettings(Accelerator accelerator) {
        Engine engine = Engine.cpu(SPARK).withAccelerator(accelerator);

        assertThat(Engine.parse(engine.label())).isEqualTo(engine);
        assertThat(Accelerator.loadedBy(engine.startupSettings())).isSameAs(accelerator);
        assertThat(Accelerator.onDevice(accelerator.devicePhrase())).isSameAs(accelerator);
        assertThat(accelerator.ownsClass(accelerator.pluginClass())).isTrue();
        assertThat(engine.sessionSettings()).containsAllEntriesOf(accelerator.switched(true));
    }

    @ParameterizedTest
    @MethodSource("all")
    void theCpuSideKeepsNothingOfIt(Accelerator accelerator) {
        Map<String, String> cpu =
                CpuSide.of(Engine.cpu(SPARK).withAccelerator(accelerator).allSettings());

        assertThat(cpu.keySet()).isNotEmpty().noneMatch(accelerator::ownsKey);
        assertThat(cpu.values()).noneMatch(accelerator::ownsClass);
    }

    @Test
    void aServerWithoutAGpuIsKnownToOnlyPlan() {
        Accelerator gpu = Accelerator.onDevice("the GPU");
        Map<String, String> asked = Engine.cpu(SPARK).withAccelerator(gpu).startupSettings();

        assertThat(gpu.onlyPlansUnder(gpu.launchSettings(asked, true))).isTrue();
        assertThat(gpu.onlyPlansUnder(gpu.launchSettings(asked, false))).isFalse();
    }

    @Test
    void anUnknownDeviceNamesTheNearest() {
        assertThatThrownBy(() -> Accelerator.onDevice("GPU")).hasMessageContaining("Did you mean \"the GPU\"?");
    }
}
