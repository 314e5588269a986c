package io.sparkassay.scenario.side;

import io.sparkassay.config.AssayException;
import io.sparkassay.connect.QueryError;
import io.sparkassay.probe.resources.ResourceUse;
import io.sparkassay.runtime.Engine;
import io.sparkassay.scenario.Health;
import io.sparkassay.work.WorkRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The work that one side has done. Checks reach it only here, so none can judge work from before the side changed. */
public final class History {
    private final Side side;
    private final Sides sides;
    private final List<Attempt> attempts = new ArrayList<>();
    private final List<Used> used = new ArrayList<>();
    private @Nullable QueryError unseen;

    private record Used(Engine engine, ResourceUse use) {}

    History(Side side, Sides sides) {
        this.side = side;
        this.sides = sides;
    }

    /** Makes this the side's latest work. An error in the work before it must have been expected or compared. */
    public void keep(Attempt work) {
        QueryError earlier = unseen;
        add(work);
        sides.noteWorkOf(side);
        if (earlier != null) {
            throw earlier;
        }
    }

    /** Forgets all else, for work that was done before the scenario and that a later step may name anew. */
    void replaceWith(WorkRecord record) {
        attempts.clear();
        used.clear();
        add(Attempt.of(side, record));
    }

    /** Adds what has since become known of the latest work. Whoever learned of an error must deal with it. */
    public void amend(UnaryOperator<WorkRecord> change) {
        find().ifPresent(last -> attempts.set(attempts.size() - 1, last.with(change.apply(last.record()))));
    }

    /** For work that leaves no record of its own, such as a folder of queries or a timed run. */
    public void noteUse(ResourceUse use) {
        Used now = new Used(side.engine(), use);
        if (!used.contains(now)) {
            used.add(now);
        }
    }

    /** The latest work, whatever has changed since. It tells what to do again, and is no evidence. */
    public Optional<Attempt> find() {
        return attempts.stream().reduce((earlier, later) -> later);
    }

    /** As {@link #find}, for a step that makes no sense before any work. */
    public Attempt lastDone() {
        return find().orElseThrow(this::nothingRun);
    }

    /** The latest work, which the side did as it now stands. */
    public Attempt current() {
        return vouchedFor(lastDone());
    }

    /** As {@link #current}, for a caller that deals with the work's error. */
    public Attempt latest() {
        Attempt last = current();
        unseen = null;
        return last;
    }

    /** The latest work that has a detail of this kind, which the side did as it now stands. */
    public Optional<WorkRecord> latestWith(Class<? extends WorkRecord.Detail> kind) {
        return attempts.stream()
                .filter(work -> work.record().detail(kind).isPresent())
                .reduce((earlier, later) -> later)
                .map(work -> vouchedFor(work).record());
    }

    /** What all its work has used since it became what it now is. */
    public List<ResourceUse> resources() {
        List<ResourceUse> current = used.stream()
                .filter(each -> isStill(each.engine()))
                .map(Used::use)
                .toList();
        if (current.isEmpty()) {
            used.forEach(each -> requireUnchanged(each.engine(), "its last work"));
        }
        return current;
    }

    /** What all its work has used, whatever has changed since. It explains a failure, and is no evidence for a pass. */
    public List<ResourceUse> everUsed() {
        return used.stream().map(Used::use).distinct().toList();
    }

    public boolean isStill(Engine then) {
        return then.equals(side.engine());
    }

    /** The event completes "A step changed the candidate after ...". */
    public void requireUnchanged(Engine then, String event) {
        if (!isStill(then)) {
            throw AssayException.badInput("A step changed the " + side.role() + " after " + event
                    + ", so that says nothing about it. Put the Given steps first, or do the work again.");
        }
    }

    public AssayException nothingRun() {
        return AssayException.badInput(
                "The " + side.role() + " has run no query yet. Put \"When both run:\" or \"When the " + side.role()
                        + " runs:\" before this step.");
    }

    /** An error that no step expected or compared must not pass in silence. */
    void reportUnseenError(Health health) {
        QueryError error = unseen;
        unseen = null;
        if (health != Health.FAILED && error != null) {
            throw error;
        }
    }

    private Attempt vouchedFor(Attempt work) {
        requireUnchanged(work.record().engine(), "its last work");
        return work;
    }

    private void add(Attempt work) {
        attempts.add(work);
        work.record().resources().forEach(this::noteUse);
        unseen = work.record().error().orElse(null);
    }
}
