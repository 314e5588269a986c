package io.sparkassay.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SqlFilesTest {
    @TempDir
    Path folder;

    @Test
    void numberedFilesComeInTheOrderOfTheirNumbers() throws IOException {
        write("q10.sql", "q2.sql", "q14b.sql", "q14a.sql", "notes.txt");

        assertThat(names(folder.toString())).containsExactly("q2.sql", "q10.sql", "q14a.sql", "q14b.sql");
    }

    @Test
    void namesKeepTheFoldersThatTellThemApart() throws IOException {
        write("sales/daily.sql", "stock/daily.sql");

        assertThat(names(folder + "/*/*.sql")).containsExactly("sales/daily.sql", "stock/daily.sql");
        assertThat(names(folder + "/sales/*.sql")).containsExactly("daily.sql");
        assertThat(names(folder + "/sales/daily.sql")).containsExactly("daily.sql");
    }

    private void write(String... names) throws IOException {
        for (String name : names) {
            Files.createDirectories(folder.resolve(name).getParent());
            Files.writeString(folder.resolve(name), "SELECT 1");
        }
    }

    private static List<String> names(String pattern) {
        return SqlFiles.read(pattern).stream().map(SqlFiles.SqlFile::name).toList();
    }
}
