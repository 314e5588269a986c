package io.sparkassay.scenario.side;

import io.sparkassay.connect.Session;
import io.sparkassay.connect.Statement;
import java.util.List;

/** Ends what a file's statements did to a side with that file. */
public record FileScope(Side side, Side.Mark start, Runnable undo, boolean afresh) implements AutoCloseable {
    public static FileScope open(Side side, List<Statement> statements) {
        Side.Mark start = side.mark();
        List<Statement> changes = statements.stream()
                .filter(statement -> statement.effect() != Statement.Effect.NONE)
                .toList();
        if (changes.isEmpty()) {
            return new FileScope(side, start, () -> {}, false);
        }
        boolean onlySettings =
                changes.stream().allMatch(statement -> statement.assignment().isPresent());
        if (!onlySettings && side.statements().canRepeat(start.footprint())) {
            return new FileScope(side, start, () -> {}, true);
        }
        // What made the side's tables cannot run again, so only what lives in the session can be undone.
        Connection connection = side.planningConnection();
        Runnable settings = connection.markSettings();
        return new FileScope(
                side,
                start,
                () -> {
                    settings.run();
                    Session session = connection.session();
                    changes.stream()
                            .filter(statement -> statement.effect() == Statement.Effect.SESSION)
                            .flatMap(statement -> statement.targets().stream())
                            .forEach(view -> session.perform(
                                    "dropping " + view,
                                    () -> session.spark().catalog().dropTempView(view)));
                },
                false);
    }

    @Override
    public void close() {
        undo.run();
        side.rewind(start, afresh);
    }
}
