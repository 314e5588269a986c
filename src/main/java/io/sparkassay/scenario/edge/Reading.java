package io.sparkassay.scenario.edge;

import io.sparkassay.connect.Token;
import io.sparkassay.connect.Tokens;
import io.sparkassay.data.generate.TableShape;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A query that reads nothing but temporary views, so that any rows can stand in for its tables and nothing is written.
 *
 * @param views the statements that define the views and earlier results that it reads, in order
 * @param tables by the view that stands for each
 */
record Reading(String query, List<String> views, Map<String, TableShape> tables) {
    /** A last LIMIT would hide most cases, and choose among ties. */
    Reading unlimited() {
        Tokens tokens = Tokens.of(query);
        int limit = tokens.size() - 2;
        return tokens.has(limit, "LIMIT") && tokens.get(limit + 1).text().matches("\\d+") && !tokens.has(limit - 1, ">")
                ? new Reading(query.substring(0, tokens.get(limit - 1).end()), views, tables)
                : this;
    }

    /** The values of its tokens of one kind, those of its views included. */
    List<String> words(Token.Kind... kinds) {
        return Stream.concat(views.stream(), Stream.of(query))
                .map(Tokens::of)
                .flatMap(tokens -> IntStream.range(0, tokens.size()).mapToObj(tokens::get))
                .filter(token -> List.of(kinds).contains(token.kind()))
                .map(Token::value)
                .toList();
    }
}
