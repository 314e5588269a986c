package io.sparkassay.data.notebook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparkassay.config.Unavailable;
import io.sparkassay.connect.Statement;
import io.sparkassay.data.SqlFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NotebookTest {
    @TempDir
    Path folder;

    @Test
    void anExportHasACellForEachCommandAndThoseOfTheNotebooksThatItRuns() throws IOException {
        export("setup.sql", "--", "SELECT 1");
        Path file = export(
                "main.py",
                "#",
                "# MAGIC %md\n# MAGIC\n# MAGIC print(0)",
                "# DBTITLE 1,Load\n# MAGIC %sql SELECT 2;\n# MAGIC SELECT 3",
                "# MAGIC %run ./setup $day=\"a b\"",
                "# MAGIC %md Notes\nprint(4)",
                "# MAGIC %pip install x",
                "# MAGIC %scala\n# MAGIC 5",
                "# MAGIC %run /Shared/setup");

        assertThat(described(file))
                .containsExactly(
                        "cell 2 sql SELECT 2;\nSELECT 3",
                        "cell 1 of setup.sql sql SELECT 1",
                        "cell 4 python print(4)",
                        "cell 5 python %pip install x",
                        "cell 6 scala 5",
                        "cell 7 run /Shared/setup");
        assertThat(Notebook.read(file).cells().get(1).widgets()).isEqualTo(Map.of("day", "a b"));

        Files.writeString(file, Files.readString(file).replace("\n", "\r\n"));
        assertThat(Notebook.read(file).cells()).hasSize(6);
    }

    @Test
    void aJupyterNotebookHasItsCodeCellsInTheLanguageOfItsKernel() throws IOException {
        String cells = """
                {"cells": [{"cell_type": "markdown", "source": ["x"]}, {"cell_type": "code", "source": ["a\\n", "b"]},
                           {"cell_type": "code", "source": "%%sql\\nSELECT 1"}], "metadata": {"kernelspec": {"language": "python"}}}""";

        assertThat(described(Files.writeString(folder.resolve("a.ipynb"), cells)))
                .containsExactly("cell 2 python a\nb", "cell 3 sql SELECT 1");
        assertThat(described(Files.writeString(folder.resolve("a.ipynb"), cells.replace("python", "scala"))))
                .startsWith("cell 2 scala a\nb");
    }

    @Test
    void aNotebookThatCannotBeReadIsRefusedWithItsCause() throws IOException {
        Path cut = Files.writeString(folder.resolve("cut.ipynb"), "{\"cells\": [");
        Path old = Files.writeString(folder.resolve("old.ipynb"), "{\"worksheets\": []}");
        Path loop = export("loop.py", "#", "# MAGIC %run ./loop");
        Path lost = export("lost.py", "#", "1", "# MAGIC %run ./gone");

        assertThatThrownBy(() -> Notebook.read(cut)).hasMessageContaining("not JSON at line 1");
        assertThatThrownBy(() -> Notebook.read(old)).hasMessageContaining("format 4");
        assertThatThrownBy(() -> Notebook.read(loop)).hasMessageContaining("already running");
        assertThatThrownBy(() -> Notebook.read(lost)).hasMessageContaining("runs ./gone in cell 2");
    }

    @Test
    void asAScriptItEndsBeforeItsFirstCellInAnotherLanguage() throws IOException {
        export("a.sql", "--", "SELECT 1; SELECT 2", "-- MAGIC %sql\n-- MAGIC SELECT 3", "-- MAGIC %sh ls", "SELECT 4");

        SqlFiles.SqlFile file = SqlFiles.read(folder.toString()).get(0);

        assertThat(file.runnable()).extracting(Statement::text).containsExactly("SELECT 1", "SELECT 2", "SELECT 3");
        assertThat(List.of(file.nameOf(1, 3), file.nameOf(2, 3))).containsExactly("a.sql, cell 1 #2", "a.sql, cell 2");
        assertThatThrownBy(() -> SqlFiles.script(folder.toString()))
                .isInstanceOf(Unavailable.class)
                .hasMessageContaining("a.sql: It was not run from cell 3 on, because that is a %sh cell.");
    }

    @Test
    void aNotebookThatAnotherRunsIsInAScriptOnce() throws IOException {
        export("a.sql", "--", "-- MAGIC %run ./b", "SELECT 2");
        export("b.sql", "--", "SELECT 1");

        assertThat(SqlFiles.script(folder.toString()))
                .extracting(Statement::text)
                .containsExactly("SELECT 1", "SELECT 2");
    }

    @Test
    void aWidgetsDefaultStaysTextInTheSql() {
        assertThat(Widget.bound(Statement.of("SELECT :day, ':day'"), Map.of("day", "it's"))
                        .text())
                .isEqualTo("SELECT 'it\\'s', ':day'");
    }

    private Path export(String name, String comment, String... cells) throws IOException {
        return Files.writeString(
                folder.resolve(name),
                comment + " Databricks notebook source\n"
                        + String.join("\n\n" + comment + " COMMAND ----------\n\n", cells));
    }

    private static List<String> described(Path file) {
        return Notebook.read(file).cells().stream()
                .map(cell -> cell.name() + " " + cell.language() + " " + cell.source())
                .toList();
    }
}
