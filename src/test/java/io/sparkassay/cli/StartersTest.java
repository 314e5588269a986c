package io.sparkassay.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparkassay.testing.Snapshot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class StartersTest {
    private static final String MAIN = "\nif __name__ == '__main__':\n    main()\n";

    @TempDir
    Path folder;

    @Test
    void eachPieceOfWorkInARepositoryGetsAFeatureAndNothingOfTheTeamsIsOverwritten() throws IOException {
        write("README.md", "Ours");
        write("lib/session.py", "from pyspark import SparkFiles\nspark = SparkSession.builder.getOrCreate()");
        write("jobs/etl.py", "from lib.session import spark\nfiles = ['conf/etl.json']" + MAIN);
        write("jobs/plain.py", "import pyspark\nspark = SparkSession \\\n  .builder.getOrCreate()");
        write("conf/etl.json", "{}");
        write("tools/release.py", "import os" + MAIN);
        write("tests/check.py", "import pyspark" + MAIN);
        write("notes/setup_tables.py", "# Databricks notebook source\nspark.range(1)");
        write(
                "notes/report.py",
                "# Databricks notebook source\n# MAGIC %run ./setup_tables\n\n# COMMAND ----------\n"
                        + "spark.read.format('delta').load('s3a://lake/orders').where(dbutils.widgets.get('day'))");
        write("shop/dbt_project.yml", "name: shop");
        write("shop/seeds/items.csv", "id");
        write("shop/models/a.sql", "SELECT * FROM {{ source('raw', 'orders') }}");
        write("shop/models/a.yml", "sources: [{name: raw, tables: [{name: orders}, {name: items}]}]");
        write("sql/a.sql", "SELECT 1");
        Map<String, String> before = new HashMap<>(Snapshot.of(folder));
        // The top folder gets new entries, and so a new time.
        before.remove("");

        init(folder.toString(), "--from", folder.toString());

        assertThat(Snapshot.of(folder)).containsAllEntriesOf(before);
        assertThat(folder.resolve("pom.xml")).doesNotExist();
        assertThat(folder.resolve("features").toFile().list())
                .containsExactlyInAnyOrder(
                        "etl.feature", "plain.feature", "report.feature", "shop.feature", "sql.feature");
        assertThat(folder.resolve("features/etl.feature"))
                .content()
                .contains("submit \"--files conf/etl.json jobs/etl.py\"");
        assertThat(folder.resolve("features/report.feature"))
                .content()
                .contains("Given Delta Lake", "# | day |", "# Given the path \"s3a://lake/orders\"");
        assertThat(folder.resolve("features/shop.feature"))
                .content()
                .contains("build the dbt project \"shop\"", "# Given the table \"raw.orders\"")
                .doesNotContain("raw.items");
        assertThat(Runner.dryRun(Selection.of(List.of(folder.resolve("features").toString()), "")))
                .isTrue();
    }

    @Test
    void aJobFindsItsRelativePathsFromAProjectElsewhereWhichHasAPomOnRequest() throws IOException {
        write("repo/data/orders/a.csv", "id");
        write(
                "repo/etl.py",
                "import pyspark, os\nspark.read.csv('data/orders/*.csv').write.save(os.environ['DESTINATION'])" + MAIN);

        init(
                folder.resolve("trial").toString(),
                "--maven",
                "--from",
                folder.resolve("repo").toString());

        assertThat(folder.resolve("trial/pom.xml")).exists();
        assertThat(folder.resolve("trial/features/ours.feature"))
                .content()
                .contains("the path \"data/orders\" is \"../repo/data/orders\"", "| DESTINATION | ${output} |");
    }

    @Test
    void aFolderWithoutWorkSaysWhatWasLookedFor() throws IOException {
        write("broken.ipynb", "{");

        assertThatThrownBy(() -> Starters.of(List.of(folder), folder))
                .hasMessageContaining("No dbt project, notebook, PySpark script or SQL")
                .hasMessageContaining("broken.ipynb is not a Jupyter notebook");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            df.write.save('out')                                              | []                 | 0
            df.write.parquet(sys.argv[1])                                     | [${output}]        | 0
            spark.read.csv(sys.argv[1])                                       | []                 | 1
            source, out = sys.argv[1], sys.argv[2]                            | []                 | 1
            p.add_argument('-o', '--output-dir'); p.add_argument('--verbose') | [--output-dir, ${output}] | 0
            p.add_argument('source'); p.add_argument('output')                | []                 | 2
            p.add_argument('--day', type=str, required=True)                  | []                 | 1
            """)
    void aJobGetsOnlyTheArgumentsThatItReads(String code, String arguments, int left) {
        List<String> unfilled = new ArrayList<>();

        assertThat(new PythonSurvey(code, code).arguments(unfilled)).hasToString(arguments);
        assertThat(unfilled).hasSize(left);
    }

    private static void init(String... arguments) {
        CommandLine.populateCommand(new InitCommand(), arguments).run();
    }

    private void write(String file, String text) throws IOException {
        Files.createDirectories(folder.resolve(file).resolveSibling(".").normalize());
        Files.writeString(folder.resolve(file), text);
    }
}
