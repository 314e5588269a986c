package io.sparkassay.chart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import com.fasterxml.jackson.databind.JsonNode;
import com.marcnuri.helm.Helm;
import io.sparkassay.config.TextFile;
import io.sparkassay.config.Yaml;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the shipped charts promise, beyond being valid. */
class ChartsTest {
    private static Release render(String line, String variant, String values) {
        return Chart.at(Path.of("charts/spark-" + line), variant).with(values).render();
    }

    private static JsonNode one(Release release, String kind) {
        return release.ofKind(kind).findFirst().orElseThrow();
    }

    /** The Helm library renders no hook, so this takes a copy of the chart in which the pod is none. */
    @Test
    void helmTestHasAPodThatThePolicyAdmitsAndTheNotesNameIt(@TempDir Path copy) throws IOException {
        FileUtils.copyDirectory(Path.of("charts/spark-3.5").toFile(), copy.toFile());
        Path template = copy.resolve("templates/test.yaml");
        assertThat(template).content().contains("helm.sh/hook: test");
        Files.writeString(template, Files.readString(template).replace("helm.sh/hook: test", "was-a-hook: test"));
        Release release =
                Chart.at(copy, "cpu").with("networkPolicy: {clients: []}").render();
        JsonNode pod = release.ofKind("Pod")
                .filter(each -> each.at("/metadata/annotations").has("was-a-hook"))
                .findFirst()
                .orElseThrow();

        assertThat(KubernetesModel.problems(release)).isEmpty();

        assertThat(one(release, "NetworkPolicy").at("/spec/ingress"))
                .filteredOn(rule -> rule.findValuesAsText("port").contains("15002"))
                .extracting(rule -> rule.at("/from/0/podSelector/matchLabels"))
                .containsExactly(pod.at("/metadata/labels"));
        assertThat(TextFile.read(Path.of("charts/spark-3.5/templates/NOTES.txt")))
                .contains("test {{ .Release.Name }}", "even if it has no executors");
    }

    @Test
    void helmTakesTheChartAsItIsCheckedOutAndWithTheLongestReleaseName() {
        String manifest = new Helm(Path.of("charts/spark-3.5"))
                .template()
                .withName("a.b-" + "c".repeat(49))
                .call();
        assertThat(KubernetesModel.problems(Release.parse(manifest))).isEmpty();
    }

    @Test
    void bothChartsHaveTheSameTemplatesAndNoLinks() throws IOException {
        assertThat(sharedFiles("3.5")).hasSizeGreaterThan(5).isEqualTo(sharedFiles("4.1"));
    }

    private static Map<Path, String> sharedFiles(String line) throws IOException {
        Path chart = Path.of("charts/spark-" + line);
        try (Stream<Path> tree = Files.walk(chart)) {
            List<Path> all = tree.toList();
            assertThat(all).noneMatch(Files::isSymbolicLink);
            return all.stream()
                    .filter(file ->
                            Files.isRegularFile(file) && !file.endsWith("Chart.yaml") && !file.endsWith("values.yaml"))
                    .collect(Collectors.toMap(chart::relativize, TextFile::read));
        }
    }

    @Test
    void everyPodCanJoinTheGroupOfASharedVolumeAndIvyCanWrite() {
        Release release = render("4.1", "cpu", "volumeGroups: [2000000]");

        assertThat(one(release, "Pod")
                        .at("/spec/securityContext/supplementalGroups/0")
                        .asText())
                .isEqualTo("2000000");
        assertThat(one(release, "Deployment")
                        .at("/spec/template/spec/securityContext/supplementalGroups/0")
                        .asText())
                .isEqualTo("2000000");
        assertThat(release.manifest()).contains("spark.jars.ivy /tmp/");
        assertThat(KubernetesModel.problems(release)).isEmpty();
    }

    @Test
    void onlyTheExecutorsOfAGpuVariantAskForAGpu() {
        Release gpu = render("4.1", "baseline", "");

        assertThat(one(gpu, "Pod")
                        .at("/spec/containers/0/resources/limits/nvidia.com~1gpu")
                        .asInt())
                .isOne();
        assertThat(one(gpu, "Pod").at("/spec/tolerations/0/key").asText()).isEqualTo("nvidia.com/gpu");
        assertThat(one(gpu, "Deployment").toString()).doesNotContain("nvidia");
        assertThat(render("4.1", "cpu", "").manifest()).doesNotContain("nvidia", "resource.gpu");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 6, 16})
    void everyCoreOfAGpuExecutorGetsATask(int cores) {
        String share = render("4.1", "baseline", "executor: {cores: " + cores + "}")
                .settings()
                .get("spark.task.resource.gpu.amount");
        assertThat((int) (1 / Double.parseDouble(share))).isEqualTo(cores);
    }

    @ParameterizedTest
    @CsvSource({"3.5, TOKEN", "4.1, SPARK_CONNECT_AUTHENTICATE_TOKEN"})
    void theServicesPortIsBehindTheTokenAndNothingIsPrivileged(String line, String variable) {
        Release release = render(line, "optimized", "");
        JsonNode server = one(release, "Deployment").at("/spec/template/spec");

        JsonNode entrance = server.path("containers")
                .valueStream()
                .filter(container ->
                        container.path("ports").findValuesAsText("name").contains("connect"))
                .findFirst()
                .orElseThrow();
        assertThat(entrance.path("env"))
                .filteredOn(entry -> entry.path("name").asText().equals(variable))
                .extracting(entry -> entry.at("/valueFrom/secretKeyRef/name").asText())
                .containsExactly("spark-connect-token");
        assertThat(one(release, "NetworkPolicy").findValuesAsText("port"))
                .containsExactly("7078", "7079", "15002", "15002", "4040");
        assertThat(one(release, "Role").findValues("resources")).hasToString("[[\"pods\"]]");
        for (JsonNode pod : List.of(server, one(release, "Pod").path("spec"))) {
            assertThat(pod.at("/securityContext/runAsNonRoot").asText()).isEqualTo("true");
            assertThat(pod.path("containers"))
                    .allSatisfy(container -> assertThat(container
                                    .at("/securityContext/allowPrivilegeEscalation")
                                    .asText())
                            .isEqualTo("false"));
        }
    }

    @Test
    void noClientsMeansOnlyHelmTestAndSpark35CannotGoWithoutThePolicy() {
        assertThat(one(render("4.1", "cpu", "networkPolicy: {clients: []}"), "NetworkPolicy")
                        .findValuesAsText("port"))
                .containsExactly("7078", "7079", "15002");
        assertThat(render("4.1", "cpu", "networkPolicy: {enabled: false}").ofKind("NetworkPolicy"))
                .isEmpty();
        assertThatThrownBy(() -> render("3.5", "cpu", "networkPolicy: {enabled: false}"))
                .hasMessageContaining("Leave networkPolicy.enabled on");
    }

    @Test
    void everyOptionRendersValidObjectsAndSettingsKeepTheirValues() {
        Release release = render("3.5", "optimized", """
                image: {repository: registry.example.com/spark, tag: "1", pullSecrets: [registry]}
                server: {nodeSelector: {pool: small}, tolerations: [{key: spot, operator: Exists}]}
                executor: {nodeSelector: {pool: large}, tolerations: [{key: spot, operator: Exists}]}
                gpu: {runtimeClassName: nvidia, nodeSelector: {gpu: l4}}
                data: {claimName: data}
                eventLog: {claimName: events}
                environmentSecretName: store
                sparkConf: {spark.large: 134217728, spark.off: false, spark.authenticate: false, spark.odd: "a\\\\b\\nc: #d"}
                """);

        assertThat(KubernetesModel.problems(release)).isEmpty();
        assertThat(one(release, "Pod").at("/spec/nodeSelector")).hasToString("{\"gpu\":\"l4\",\"pool\":\"large\"}");
        assertThat(release.settings())
                .contains(
                        entry("spark.large", "134217728"),
                        entry("spark.off", "false"),
                        entry("spark.authenticate", "false"),
                        entry("spark.odd", "a\\b\nc: #d"));
        assertThat(release.localSettings().toString())
                .contains("spark.large")
                .doesNotContain("kubernetes", "k8s", "gpu", "rapids", "nvidia", "/data");
    }

    @Test
    void theDiscoveryScriptListsWhatNvidiaSmiDoesAndFailsWithIt(@TempDir Path folder) throws Exception {
        String script = render("4.1", "baseline", "").file("find-gpus.sh").orElseThrow();

        assertThat(Yaml.parse(discover(script, "printf '0\\n1\\n'", folder, 0), "output"))
                .hasToString("{\"name\":\"gpu\",\"addresses\":[\"0\",\"1\"]}");
        assertThat(discover(script, "exit 9", folder, 9)).isEmpty();
    }

    private static String discover(String script, String nvidiaSmi, Path folder, int status) throws Exception {
        assertThat(Files.writeString(folder.resolve("nvidia-smi"), "#!/bin/sh\n" + nvidiaSmi)
                        .toFile()
                        .setExecutable(true))
                .isTrue();
        ProcessBuilder shell = new ProcessBuilder("/bin/sh", "-c", script);
        shell.environment().put("PATH", folder.toString());
        Process process = shell.start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).isEqualTo(status);
        return output;
    }
}
