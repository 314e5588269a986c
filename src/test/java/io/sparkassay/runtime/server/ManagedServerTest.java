package io.sparkassay.runtime.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertTimeout;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.Run;
import io.sparkassay.connect.Session;
import io.sparkassay.runtime.Anywhere;
import io.sparkassay.runtime.Engine;
import io.sparkassay.runtime.Server;
import io.sparkassay.runtime.Target;
import io.sparkassay.runtime.resolve.SparkDistribution;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.TestSpark;
import io.sparkassay.work.ml.GpuBackEnd;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Against a real server that is set up as vendors do: with the real RAPIDS plugin in explainOnly mode
 * from the default list. A gateway of the test's own plays the platform's refusals, and an empty class stands for cuML's.
 */
@Tag("spark")
@Tag("slow")
class ManagedServerTest {
    private static final String THERE = "Given the reference is there\nAnd the candidate is there\n";

    @TempDir
    static Path folder;

    private static Server server;

    @BeforeAll
    static void start() throws IOException {
        Engine engine = Engine.parse("Spark 4.1.1 with RAPIDS baseline");
        Path gateway = compile(
                "gateway",
                "Gateway",
                Files.readString(Path.of("src/test/resources/io/sparkassay/runtime/Gateway.java.txt")),
                engine);
        Path backEnd = compile("ml", "Plugin", "package com.nvidia.rapids.ml; public class Plugin {}", engine);
        ToolProvider.findFirst("jar")
                .orElseThrow()
                .run(System.out, System.err, "cf", backEnd + ".jar", "-C", backEnd.toString(), "com");
        server = TestSpark.SERVERS.startOwn(
                TestSpark.RUN,
                engine,
                Map.of(
                        "spark.plugins",
                        "",
                        "spark.plugins.defaultList",
                        engine.accelerator().pluginClass(),
                        "spark.rapids.sql.mode",
                        "explainOnly",
                        "spark.jars",
                        backEnd + ".jar",
                        "spark.driver.extraClassPath",
                        gateway.toString(),
                        "spark.connect.grpc.interceptor.classes",
                        "Gateway"));
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @Test
    void aPluginFromTheDefaultListInExplainOnlyModeShowsItsPlans() throws IOException {
        String plan =
                "Given the candidate is there\nWhen the candidate plans:\n'''\nSELECT %s FROM range(9)\n'''\nThen the plan is entirely on the GPU";
        run("", plan.formatted("sum(id)")).assertPassed();
        run("", plan.formatted("corr(id, id)")).assertFailed("HashAggregate");
    }

    @Test
    void cumlIsFoundAmongTheJarsOnceTheSessionNamesIt() {
        GpuBackEnd backEnd = Accelerator.allWith(GpuBackEnd.class).get(0);
        try (Session session = Session.open(server);
                Session plain = TestSpark.session("4.1.1")) {
            assertThat(backEnd.whyAbsent(session)).isPresent();
            backEnd.backEndSettings(false).forEach(session::set);
            backEnd.backEndSettings(false).forEach(plain::set);
            assertThat(backEnd.whyAbsent(session)).isEmpty();
            assertThat(backEnd.whyAbsent(plain).orElseThrow()).contains("not on the server's class path");
        }
    }

    @Test
    void aClusterThatIsWakingIsWaitedForAsLongAsItsTargetSays() throws IOException {
        assertThat(RemoteServer.greet(target("headers: {x-platform: waking},"))).contains("Spark 4.1.1");
        assertThatThrownBy(() -> RemoteServer.greet(target("headers: {x-platform: asleep}, wakeSeconds: 1,")))
                .hasMessageContaining("is still not up");
    }

    @Test
    @Tag("long-running")
    void aPortThatAcceptsAndStaysSilentFailsWithinThirtySeconds() throws IOException {
        try (ServerSocket silent = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
            Run run = Scenarios.runWith(
                    "assay.config=" + Anywhere.config(folder, "url: 'sc://127.0.0.1:" + silent.getLocalPort() + "'"));
            assertTimeout(
                    Duration.ofSeconds(30),
                    () -> assertThatThrownBy(() -> RemoteServer.greet(Target.named(run, "there")))
                            .hasMessageContaining("did not answer"));
        }
    }

    @Test
    void serverlessKeepsItsTimeZoneAndWhatCanDoWithoutSettingsWorksAndTheRestSkips() throws IOException {
        // There, the plugin would be absent, and nothing would have to switch it off.
        Server plain = TestSpark.SERVERS.startOwn(
                TestSpark.RUN,
                Engine.parse("Spark 4.1.1"),
                Map.of(
                        "spark.sql.shuffle.partitions", "2",
                        "spark.sql.session.timeZone", "Asia/Tokyo",
                        "spark.driver.extraClassPath", folder.resolve("gateway").toString(),
                        "spark.connect.grpc.interceptor.classes", "Gateway"));
        try (plain) {
            String config = config(plain, "headers: {x-platform: serverless},");
            Scenarios.run("""
                    Given the candidate is there
                    And the NYC taxi trips
                    When the candidate runs the job:
                      '''
                      CREATE TABLE ${workspace}.t USING parquet AS SELECT count(*) AS n FROM trips;
                      SELECT n, current_timezone() AS zone FROM ${workspace}.t
                      '''
                    Then the candidate returns:
                      | n    | zone       |
                      | 1000 | Asia/Tokyo |
                    """, config).assertPassed();
            Scenarios.run(THERE + """
                    When both run the job:
                      '''
                      CREATE TABLE ${workspace}.t USING parquet AS SELECT id FROM range(3)
                      '''
                    Then the outputs match
                    """, config).assertPassed();
            try (Session session = Session.open(RemoteServer.at(Target.named(Scenarios.runWith(config), "there")))) {
                assertThatThrownBy(() -> session.execute("UNCACHE TABLE IF EXISTS t"))
                        .hasMessageContaining("serverless");
                session.executeIfAllowed("UNCACHE TABLE IF EXISTS t");
                assertThatThrownBy(() -> session.executeIfAllowed("TABLE t"))
                        .hasMessageContaining("TABLE_OR_VIEW_NOT_FOUND");
            }
            String query =
                    "When both run:\n'''\nSELECT id FROM range(500) ORDER BY id\n'''\nThen the results match in order";
            Scenarios.run(THERE + query, config, "assay.compare.collectRows=10").assertPassed();
            String reversed = "When the candidate runs:\n'''\nSELECT id FROM range(500) ORDER BY id DESC\n'''\nThen";
            Scenarios.run(THERE + query.replace("Then", reversed), config, "assay.compare.collectRows=10")
                    .assertSkipped("does not allow caching");
            Scenarios.run(THERE + "And both have the settings:\n| spark.sql.cbo.enabled | true |\n" + query, config)
                    .assertSkipped("does not allow setting spark.sql.cbo.enabled");
        }
    }

    private static Scenarios.Outcome run(String keys, String steps) throws IOException {
        return Scenarios.run(steps, config(server, keys));
    }

    private static Target target(String keys) throws IOException {
        return Target.named(Scenarios.runWith(config(server, keys)), "there");
    }

    private static String config(Server at, String keys) throws IOException {
        return "assay.config="
                + Anywhere.config(
                        folder,
                        keys + " url: '" + at.endpoint() + "/;token="
                                + at.endpoint().token() + "', scratch: '" + folder.resolve("scratch") + "'");
    }

    private static Path compile(String name, String className, String source, Engine engine) throws IOException {
        Path classes = Files.createDirectory(folder.resolve(name));
        Path file = Files.writeString(classes.resolve(className + ".java"), source);
        String connect =
                SparkDistribution.of(TestSpark.RUN, engine).connectJar().toString();
        assertThat(ToolProvider.findFirst("javac")
                        .orElseThrow()
                        .run(
                                System.out,
                                System.err,
                                "-proc:none",
                                "-cp",
                                connect,
                                "-d",
                                classes.toString(),
                                file.toString()))
                .isZero();
        return classes;
    }
}
