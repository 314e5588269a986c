package io.sparkassay.steps;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sparkassay.finding.Finding;
import io.sparkassay.testing.Scenarios;
import io.sparkassay.testing.Scenarios.Outcome;
import io.sparkassay.testing.Snapshot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("spark")
class NotebookStepsTest {
    private static final String VERSIONS = "Given the reference is Spark 3.5.7\nAnd the candidate is Spark 4.1.1\n";
    private static final String NO_SEARCH = "assay.causes.budgetSeconds=0";

    @TempDir
    Path folder;

    @Test
    void aSqlNotebooksWidgetsTakeTheScenariosVariablesOrTheirDefaults() throws IOException {
        Path notebook = export(
                "a.sql",
                "--",
                "CREATE WIDGET TEXT top DEFAULT '0'",
                "CREATE WIDGET DROPDOWN word DEFAULT 'it is' CHOICES SELECT 'it is'",
                "SELECT assert_true(:word = 'it is' AND ${top} = 3) IS NULL AS checked",
                "REMOVE WIDGET top");

        Scenarios.run(VERSIONS + "Given the variables:\n| top | 3 |\nThen every query in \"" + notebook
                        + "\" has matching results")
                .assertPassed();
    }

    @Test
    @Tag("long-running")
    void aJupyterNotebookWorksInItsOwnFolderAndChangesNothingThere() throws IOException {
        Files.writeString(folder.resolve("orders.csv"), "item,amount\ntea,2\ncake,3\n");
        ObjectNode notebook = JsonNodeFactory.instance.objectNode();
        ArrayNode cells = notebook.putArray("cells");
        for (String source : List.of(
                "least = 0",
                "!pip install pyspark==3.1.2\n!ls -l\n%matplotlib inline\nimport findspark, os\nfindspark.init('/opt/spark')\n"
                        + "os.environ['PYSPARK_PYTHON'] = '/opt/python'",
                "from pyspark.sql import SparkSession\nspark = SparkSession.builder.getOrCreate()\nspark",
                "assert least == 3\norders = spark.read.csv('../orders.csv', header=True)\n"
                        + "assert orders.rdd.map(lambda row: least).sum() == 6\n"
                        + "orders.selectExpr('item', 'item', 'NULL').show()",
                "orders.write.parquet('copy')\nopen('../orders.csv', 'w').write('gone')",
                "%%capture\n!touch made")) {
            cells.addObject().put("cell_type", "code").put("source", source);
        }
        cells.get(0).withObjectProperty("metadata").putArray("tags").add("parameters");
        Path file = Files.writeString(
                Files.createDirectory(folder.resolve("notes")).resolve("a.ipynb"), notebook.toString());
        Map<String, String> before = Snapshot.of(folder);

        Outcome outcome = Scenarios.run(VERSIONS + "Given the variables:\n| least | 3 |\n" + submit(file))
                .assertSkipped("a.ipynb, cell 6 was not run in full, because it runs the shell command touch.");

        assertThat(said(outcome)).contains("3 of 3 outputs match", "cell 4: ");
        assertThat(Snapshot.of(folder)).isEqualTo(before);
    }

    @Test
    @Tag("long-running")
    void whatADatabricksNotebookDisplaysIsComparedAndWhatCannotRunIsNamed() throws IOException {
        Path csv = Files.writeString(folder.resolve("orders.csv"), "item\ntea\n");
        export("setup.py", "#", "word = dbutils.widgets.get('word')");
        Path file = export(
                "main.py",
                "#",
                "# MAGIC %run ./setup $word=\"tea\"",
                "dbutils.widgets.text('top', '2')\ndisplay(spark.table('shop.orders').where(f\"item = '{word}'\"))",
                "# MAGIC %sql\n# MAGIC DESCRIBE DATABASE default;\n# MAGIC SELECT :top AS top, version() AS spark FROM range(${top})",
                "# MAGIC %scala\n# MAGIC 1",
                "try:\n    dbutils.fs.rm('old')\nexcept Exception:\n    pass",
                "dbutils.notebook.exit('done')",
                "1 / 0");

        Outcome outcome = Scenarios.run(
                        VERSIONS + "Given the table \"shop.orders\" from \"" + csv + "\"\n" + submit(file), NO_SEARCH)
                .assertFailed("cell 3: ", "1 of 2 outputs match");

        assertThat(said(outcome))
                .contains(
                        "cell 4 was not run in full, because it is a %scala cell.",
                        "cell 5 was not run in full, because it calls dbutils.fs.rm.")
                .doesNotContain("cell 7");
    }

    @Test
    @Tag("long-running")
    void anErrorThatAMagicOnlyShowsEndsTheNotebookAndNamesItsCell() throws IOException {
        Path file = export("a.py", "#", "display(spark.range(1))", "# MAGIC %%capture\n# MAGIC {}['absent']");

        Scenarios.run("Given Spark 4.1.1\nWhen the candidate submits \"" + file
                        + "\"\nThen the candidate fails with \"a.py, cell 2: KeyError\"")
                .assertPassed();
    }

    @Test
    @Tag("long-running")
    void aDatabricksNotebooksTablesAreDeltaTablesAndItsVectorsAreCompared() throws IOException {
        Path file = export(
                "a.sql",
                "--",
                "CREATE TABLE stock (id INT); INSERT INTO stock VALUES (1), (2)",
                "-- MAGIC %python\n-- MAGIC from delta.tables import DeltaTable\n"
                        + "-- MAGIC DeltaTable.forName(spark, 'stock').delete('id = 1')",
                "-- MAGIC %python\n-- MAGIC from pyspark.ml.linalg import Vectors\n"
                        + "-- MAGIC rows = spark.createDataFrame([(Vectors.dense(1.5),)], ['v'])\n"
                        + "-- MAGIC display(rows.selectExpr('v', 'v', 'array(v)', 'NULL'))");

        assertThat(said(Scenarios.run(VERSIONS + "Given Delta Lake\n" + submit(file))
                        .assertPassed()))
                .contains("stock: The results match: 1 row.", "cell 3: The results match: 1 row.");
    }

    private Path export(String name, String comment, String... cells) throws IOException {
        return Files.writeString(
                folder.resolve(name),
                comment + " Databricks notebook source\n"
                        + String.join("\n\n" + comment + " COMMAND ----------\n\n", cells));
    }

    private static String submit(Path notebook) {
        return "When both submit \"" + notebook + "\"\nThen the outputs match";
    }

    private static String said(Outcome outcome) {
        return outcome.findings().stream().map(Finding::summary).toList().toString();
    }
}
