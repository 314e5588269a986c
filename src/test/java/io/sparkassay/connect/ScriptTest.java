package io.sparkassay.connect;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class ScriptTest {
    private static final Arbitrary<String> GAPS = Arbitraries.of(
            " ", "\n", " -- it's; END\n", " /* a; /* BEGIN ' */ b */ ", " /* /*+ H */ ", " -- a \\\n b;\n");
    private static final Arbitrary<String> VALUES = Arbitraries.of(
            "';'",
            "'a\\';'",
            "\"; END\"",
            "r'\\'",
            "'/*'",
            "'--'",
            "`a;``b`",
            "${x}",
            "/*+ H(;) */ 1",
            "begin",
            "w.end",
            "IF(a, b, c)",
            "(SELECT end FROM t)",
            "CASE WHEN a THEN begin ELSE CASE b WHEN 1 THEN 2 END END");

    /** In a form, ? stands for a value, # for statements and a space for any gap. */
    private static final List<String> SIMPLE =
            List.of("SELECT ?, ? FROM t", "INSERT INTO t VALUES (?)", "SET VAR x = ?");

    private static final List<String> BLOCKS =
            List.of("BEGIN # END", "begin atomic # end", "outer_one: BEGIN # END outer_one", "BEGIN END");
    private static final List<String> CONTROLS = List.of(
            "IF ? THEN # ELSEIF ? THEN # ELSE # END IF",
            "CASE ? WHEN ? THEN # WHEN ? THEN # ELSE # END CASE",
            "CASE WHEN ? THEN # END CASE",
            "again: WHILE ? DO # END WHILE again",
            "LOOP # END LOOP",
            "REPEAT # UNTIL ? END REPEAT",
            "FOR r AS SELECT ? DO # END FOR",
            "DECLARE EXIT HANDLER FOR SQLSTATE '22012', NOT FOUND, A.B BEGIN # END");

    @Provide
    Arbitrary<List<String>> statements() {
        return Arbitraries.oneOf(filled(SIMPLE, 0), filled(BLOCKS, 2)).list().ofMaxSize(5);
    }

    @Provide
    Arbitrary<String> gaps() {
        return GAPS;
    }

    @Property(seed = "1", tries = 500)
    void aScriptSplitsIntoTheStatementsThatItWasJoinedFrom(
            @ForAll("statements") List<String> statements, @ForAll("gaps") String gap, @ForAll boolean closed) {
        String script = gap + String.join(gap + ";" + gap, statements) + (closed ? ";;" : "") + gap;

        assertThat(Sql.statements(script)).isEqualTo(statements);
    }

    @Test
    void aBlockThatIsNeverClosedGoesToSparkWhole() {
        assertThat(Sql.statements("SELECT 1; BEGIN SELECT 2; SELECT 3"))
                .containsExactly("SELECT 1", "BEGIN SELECT 2; SELECT 3");
    }

    private static Arbitrary<String> filled(List<String> forms, int depth) {
        return Arbitraries.of(forms)
                .flatMap(form -> Combinators.combine(form.chars()
                                .mapToObj(mark -> part((char) mark, depth))
                                .toList())
                        .as(parts -> String.join("", parts)));
    }

    private static Arbitrary<String> part(char mark, int depth) {
        return switch (mark) {
            case '?' -> VALUES;
            case ' ' -> GAPS;
            case '#' ->
                (depth == 0
                                ? filled(SIMPLE, 0)
                                : Arbitraries.oneOf(
                                        filled(SIMPLE, 0), filled(BLOCKS, depth - 1), filled(CONTROLS, depth - 1)))
                        .list()
                        .ofMinSize(1)
                        .ofMaxSize(2)
                        .map(body -> String.join("; ", body) + ";");
            default -> Arbitraries.just(String.valueOf(mark));
        };
    }
}
