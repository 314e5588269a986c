package io.sparkassay.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.cucumber.core.gherkin.Pickle;
import io.cucumber.core.gherkin.messages.GherkinMessagesFeatureParser;
import io.sparkassay.testing.Scenarios;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RealWritesTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            rows.write.mode("overwrite").jdbc("jdbc:postgresql://db/shop?password=s3cr3t-pw", "t") | writes to a jdbc sink at jdbc:postgresql://db/shop.
            rows.write.format('jdbc').option("url", os.environ["DB"]).save()                      | at an address that only the run will show
            rows.writeStream.format("kafka").option("kafka.bootstrap.servers", "mq:9092").start() | writes to a kafka sink at mq:9092.
            builder.config("hive.metastore.uris", "thrift://hms:9083")                            | may change the metastore at thrift://hms:9083.
            """)
    void aJobsWriteIsNamedWithItsTarget(String code, String words) throws IOException {
        assertThat(warning(submitting(code))).contains("\"Nightly\"", words).doesNotContain("s3cr3t-pw");
    }

    @Test
    void readingAServiceIsNoWrite() throws IOException {
        assertThat(warning(submitting("a.write.parquet('a'); spark.read.jdbc('jdbc:h2:tcp://db', 't').write.csv('b')")))
                .isEmpty();
        assertThat(warning(running("CREATE TABLE t USING jdbc OPTIONS (url 'jdbc:mysql://db/shop'); TABLE t")))
                .isEmpty();
    }

    @Test
    void sqlThatWritesToAServiceOrChangesARemoteServerIsNamed() throws IOException {
        assertThat(warning(running(
                        "CREATE TABLE t USING jdbc OPTIONS (url 'jdbc:mysql://db/shop'); INSERT INTO t VALUES (1)")))
                .contains("writes to a jdbc sink at jdbc:mysql://db/shop.");
        String remote = "Given the candidate is staging\n";
        assertThat(warning(remote + running("DROP TABLE orders")))
                .contains("sends \"DROP TABLE orders\" to the target staging.");
        assertThat(warning(remote + running("CREATE TABLE ${workspace}.t AS SELECT 1")))
                .isEmpty();
        assertThat(warning("Given Spark 4.1.1\n" + running("DROP TABLE orders")))
                .isEmpty();
    }

    private String submitting(String code) throws IOException {
        return "When both submit \"" + Files.writeString(folder.resolve("job.py"), code) + "\"\n";
    }

    private static String running(String sql) {
        return "When both run the job:\n```\n" + sql + "\n```\n";
    }

    private String warning(String steps) throws IOException {
        Path config =
                Files.writeString(folder.resolve("assay.yaml"), "targets: {staging: {url: 'sc://staging.invalid'}}");
        byte[] feature = ("Feature: A\nScenario: Nightly\n" + steps).getBytes(StandardCharsets.UTF_8);
        List<Pickle> scenarios = new GherkinMessagesFeatureParser()
                .parse(folder.toUri(), new ByteArrayInputStream(feature), UUID::randomUUID)
                .orElseThrow()
                .getPickles();
        return RealWrites.warning(scenarios, Scenarios.runWith("assay.config=" + config));
    }
}
