package io.sparkassay.loop;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.loop.Project.Ran;
import io.sparkassay.verdict.Status;
import io.sparkassay.verdict.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A team's weeks with one folder. */
@Tag("spark")
class SignOffTest {
    private static final String FEATURE =
            "Scenario: sql\n" + Project.SIDES + "%s\nThen every query in \"HERE/sql\" has matching results";

    @Test
    void aFolderGoesFromInvestigateToSignOffByFixingSomeFilesAndAcceptingOthers(@TempDir Path folder)
            throws IOException {
        Project project = new Project(folder);
        project.write("sql/fine.sql", "SELECT id FROM range(3)");
        project.write("sql/cast.sql", "SELECT cast('x' || id AS INT) AS n, id FROM range(3)");
        project.write("sql/price.sql", "SELECT 6 / id AS price FROM range(3)");
        project.write("sql/size.sql", "SELECT id, size(IF(id = 0, NULL, array(id))) AS n FROM range(3)");
        project.feature(FEATURE.formatted(""));

        Ran first = project.run("out");
        assertThat(first.recommendation()).isEqualTo(Verdict.Recommendation.INVESTIGATE);
        assertThat(first.named(Status.FAILED)).containsExactly("cast.sql", "price.sql", "size.sql");

        project.write("sql/cast.sql", "SELECT try_cast('x' || id AS INT) AS n, id FROM range(3)");
        Ran second = project.rerun("out");
        assertThat(second.console()).contains("1 fixed, 0 new, 2 still differ");
        assertThat(second.carried()).containsExactly("fine.sql");

        String pasted = second.console()
                .lines()
                .dropWhile(line -> !line.contains("Given the accepted"))
                .limit(4)
                .collect(Collectors.joining("\n"));
        assertThat(pasted).contains("| price.sql | DIVIDE_BY_ZERO |", "| size.sql | column n |");
        project.feature(FEATURE.formatted(pasted.replace("why this is intended", "the owner agreed")));
        Ran third = project.rerun("out");
        assertThat(third.succeeded()).as(third.console()).isTrue();
        assertThat(third.recommendation()).isEqualTo(Verdict.Recommendation.PROCEED_WITH_CAUTION);
        assertThat(third.console())
                .contains("0 fixed, 2 accepted, 0 new, 0 still differ", "2 differences were accepted");
        assertThat(third.carried()).containsExactly("cast.sql", "fine.sql");
        assertThat(Files.readString(folder.resolve("out/summary.md")))
                .contains("## Accepted differences", "the owner agreed");

        project.feature(FEATURE.formatted(
                pasted.replace("why this is intended", "the owner agreed").replace("column n", "column id")));
        Ran withdrawn = project.rerun("out");
        assertThat(withdrawn.named(Status.FAILED)).containsExactly("size.sql");
        assertThat(withdrawn.carried()).containsExactly("cast.sql", "fine.sql", "price.sql");
    }
}
