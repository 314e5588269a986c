package io.sparkassay.work.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparkassay.config.AssayException;
import io.sparkassay.runtime.Engine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SubmitLineTest {
    @TempDir
    Path folder;

    @Test
    void optionsEndAtTheJobsFileAndAValueStaysOneWord() {
        SubmitLine line = SubmitLine.parse(
                "spark-submit --class=a.B -c 'k=x = y' --driver-memory 1g -v etl.jar --conf \"it's\" '' ${day}/$HOME;`id`",
                Map.of("day", "1 $2 '3"));

        assertThat(line.settings()).isEqualTo(Map.of("k", "x = y", "spark.driver.memory", "1g"));
        assertThat(line.words("built.jar"))
                .containsExactly("--class", "a.B", "-v", "built.jar", "--conf", "it's", "", "1 $2 '3/$HOME;`id`");
    }

    @Test
    void anOptionBeatsConfWhichBeatsTheFile() throws IOException {
        Path file = Files.writeString(folder.resolve("job.conf"), "a 1\nb 1\nspark.driver.memory 1g\n");

        assertThat(SubmitLine.parse(
                                "--driver-memory 3g --conf b=2 --conf spark.driver.memory=2g --properties-file " + file
                                        + " a.py",
                                Map.of())
                        .settings())
                .isEqualTo(Map.of("a", "1", "b", "2", "spark.driver.memory", "3g"));
    }

    @Test
    void onlyFilesOfThisMachineMustExist() {
        assertThat(SubmitLine.parse("--jars s3a://b/a.jar,lib/*.jar,file:///b.jar --files c.txt#d a.py", Map.of())
                        .files())
                .map(Path::toString)
                .containsExactly("a.py", "/b.jar", "c.txt");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            --class a.B                          | Name the jar or the Python file
            --class                              | --class needs a value
            --clas a.B a.jar                     | --class
            --conf a a.jar                       | key=value
            a.jar 'open                          | never closed
            a.jar ${outptu}                      | ${outptu} has no value
            --master yarn a.jar                  | each side decides where the job runs
            --conf spark.master=local a.jar      | each side decides where the job runs
            --deploy-mode cluster a.jar          | each side decides where the job runs
            --remote sc://localhost a.py         | each side decides where the job runs
            --properties-file absent.conf a.jar  | absent.conf
            """)
    void aBadLineIsRefusedWithItsCause(String line, String cause) {
        assertThatThrownBy(() -> SubmitLine.parse(line, Map.of("output", "/o")))
                .isInstanceOf(AssayException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void theScenariosSettingBeatsTheArgumentsAndListsAreJoined() {
        Engine engine = Engine.parse("Spark 4.1.1 with Comet").withSettings(Map.of("spark.sql.ansi.enabled", "false"));
        Map<String, String> arguments = Map.of(
                "spark.sql.ansi.enabled", "true", "spark.sql.session.timeZone", "CET", "spark.plugins", "a.Plugin");

        assertThat(SubmitSettings.merged(engine, engine.startupSettings(), arguments))
                .containsEntry("spark.sql.ansi.enabled", "false")
                .containsEntry("spark.sql.session.timeZone", "CET")
                .containsEntry("spark.plugins", "a.Plugin,org.apache.spark.CometPlugin");
    }

    @Test
    void argumentsCannotGiveThePlainSideAnAccelerator() {
        assertThatThrownBy(() -> SubmitSettings.merged(
                        Engine.parse("Spark 4.1.1"), Map.of(), Map.of("spark.plugins", "com.nvidia.spark.SQLPlugin")))
                .hasMessageContaining("load RAPIDS");
    }
}
