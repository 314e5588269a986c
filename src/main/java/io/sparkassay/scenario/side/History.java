package io.sparkassay.scenario.side;

import io.sparkassay.compare.Result;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Role;
import io.sparkassay.connect.QueryError;
import io.sparkassay.scenario.Health;
import io.sparkassay.scenario.rerun.Rerun;
import io.sparkassay.work.WorkRecord;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;

/** What each side did last, and which of its errors no step has dealt with. */
public final class History {
    private final Sides sides;
    private final Map<Role, WorkRecord> latest = new EnumMap<>(Role.class);
    private final Map<Role, Rerun> replays = new EnumMap<>(Role.class);
    private final Map<Role, QueryError> unseenErrors = new EnumMap<>(Role.class);
    private Role lastToWork = Role.CANDIDATE;

    public History(Sides sides) {
        this.sides = sides;
    }

    /** Makes this the side's latest work. An error in the work before it must have been expected or compared. */
    public void keep(Side side, WorkRecord record) {
        QueryError unseen = unseenErrors.remove(side.role());
        latest.put(side.role(), record);
        replays.remove(side.role());
        lastToWork = side.role();
        sides.choices().used();
        record.error().ifPresent(error -> unseenErrors.put(side.role(), error));
        if (unseen != null) {
            throw unseen;
        }
    }

    /** The same for work that can be done again. */
    public void keep(Side side, WorkRecord record, Rerun replay) {
        keep(side, record);
        replays.put(side.role(), replay);
    }

    /** The same for work that was done before the scenario, and which a later step may name anew. */
    public void replace(Side side, WorkRecord record) {
        latest.put(side.role(), record);
        unseenErrors.remove(side.role());
        record.error().ifPresent(error -> unseenErrors.put(side.role(), error));
    }

    /** The side's latest work, now that more is known of it. Whoever learned that must deal with its error. */
    public void amend(Side side, WorkRecord record) {
        latest.put(side.role(), record);
    }

    /** The side's latest work, which was done by the side as it now stands. Whoever asks must deal with its error. */
    public WorkRecord latest(Side side) {
        WorkRecord record = asDone(side);
        if (!record.engine().equals(side.engine())) {
            throw AssayException.badInput(
                    "A step changed the " + side.role() + " after its last work, so that work says nothing about it."
                            + " Put the Given steps first, or run the work again.");
        }
        unseenErrors.remove(side.role());
        return record;
    }

    /** The same, or else its error is thrown. */
    public WorkRecord succeeded(Side side) {
        WorkRecord record = latest(side);
        record.error().ifPresent(error -> {
            throw error;
        });
        return record;
    }

    /** Its latest work as it was done, whatever has changed since. */
    public WorkRecord asDone(Side side) {
        return find(side).orElseThrow(() -> nothingRun(side));
    }

    public Optional<WorkRecord> find(Side side) {
        return Optional.ofNullable(latest.get(side.role()));
    }

    public Optional<Rerun> replayOf(Side side) {
        return Optional.ofNullable(replays.get(side.role()));
    }

    public Side lastToWork() {
        if (latest.isEmpty()) {
            throw AssayException.badInput(
                    "The scenario has no query yet. Put \"When the candidate plans:\" or \"When both run:\" before this step.");
        }
        return sides.side(lastToWork);
    }

    /** The reference's result, which tells whether the same query is large on the candidate. */
    public Optional<Result> counterpart(Side side) {
        return find(sides.reference())
                .filter(record -> side.role() == Role.CANDIDATE)
                .flatMap(WorkRecord::result);
    }

    /** An error that no step expected or compared must not pass in silence. */
    public void reportUnseenErrors(Health health) {
        if (health != Health.FAILED && !unseenErrors.isEmpty()) {
            QueryError first = unseenErrors.values().iterator().next();
            unseenErrors.clear();
            throw first;
        }
    }

    public static AssayException nothingRun(Side side) {
        return AssayException.badInput(
                "The " + side.role() + " has run no query yet. Put \"When both run:\" or \"When the " + side.role()
                        + " runs:\" before this step.");
    }
}
