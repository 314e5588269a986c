package io.sparkassay.compare.large;

import io.sparkassay.compare.large.SortedRows.Entry;
import io.sparkassay.compare.rows.BothSides;
import io.sparkassay.compare.rows.Column;
import io.sparkassay.compare.rows.RowBudget;
import io.sparkassay.compare.rows.ShapeAndFloats;
import io.sparkassay.compare.rows.Tolerance;
import io.sparkassay.compare.rows.UnmatchedRows;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.types.DecimalType;
import org.jspecify.annotations.Nullable;

/**
 * Matches two sorted streams of any length in bounded memory. With one float a row, pairing them in order is exact.
 * With more, the streams are cut into runs that no match can cross, and a run that does not pair up in order gets a
 * full {@code FloatPairing}. A run too long to hold is matched in parts, which can prove a match but not a mismatch.
 */
final class SortedMerge {
    private static final int DIGITS_OF_A_DOUBLE = 15;

    private final List<Column> judged;
    private final Tolerance ofLead;
    private final boolean oneFloat;
    private final int capacity;
    private final BothSides<List<Entry>> kept = new BothSides<>(new ArrayList<>(), new ArrayList<>());
    private long spareReference;
    private long spareCandidate;
    private boolean undecided;

    private UnmatchedRows run = UnmatchedRows.none();
    private @Nullable Entry runEnd;
    private boolean runPairedUp = true;
    private boolean runInParts;

    /** Each entry's cells start with the judged columns. At most {@code capacity} rows a side are held. */
    SortedMerge(List<Column> judged, Tolerance ofLead, int capacity) {
        this.judged = judged;
        this.ofLead = ofLead;
        this.oneFloat = judged.isEmpty() || (judged.size() == 1 && sortsExactly(judged.get(0)));
        this.capacity = capacity;
    }

    /** The streams are sorted by a double, to which two long DECIMALs may round alike. */
    private static boolean sortsExactly(Column column) {
        return column.isOneNumber()
                && !(column.type() instanceof DecimalType decimal && decimal.precision() > DIGITS_OF_A_DOUBLE);
    }

    /** Takes one row from a stream, or one from each. False when both have ended. */
    boolean step(SortedRows reference, SortedRows candidate) {
        Entry ours = reference.peek();
        Entry theirs = candidate.peek();
        Entry first = ours == null || (theirs != null && theirs.before(ours)) ? theirs : ours;
        if (first == null || !continuesRun(first)) {
            endRun();
        }
        if (first == null) {
            return false;
        }
        if (ours != null && theirs != null && match(ours, theirs)) {
            hold(reference.take(), run.reference(), true);
            hold(candidate.take(), run.candidate(), true);
        } else if (ours != null && (theirs == null || !theirs.before(ours))) {
            hold(reference.take(), run.reference(), false);
        } else {
            hold(candidate.take(), run.candidate(), false);
        }
        if (oneFloat) {
            endRun();
        } else if (Math.max(run.reference().size(), run.candidate().size()) >= capacity) {
            makeRoom();
        }
        return true;
    }

    /** Some rows that surely have no match. */
    BothSides<List<Entry>> kept() {
        return kept;
    }

    BothSides<Long> spare() {
        return new BothSides<>(spareReference, spareCandidate);
    }

    /** Whether there were rows for which no match was found although one may exist. */
    boolean undecided() {
        return undecided;
    }

    private boolean match(Entry ours, Entry theirs) {
        return ours.group() == theirs.group()
                && ofLead.accepts(ours.lead(), theirs.lead())
                && ((oneFloat && ofLead.exact() == null)
                        || ShapeAndFloats.ofRow(judged, ours.cells())
                                .matches(ShapeAndFloats.ofRow(judged, theirs.cells())));
    }

    private boolean continuesRun(Entry next) {
        return runEnd != null
                && next.group() == runEnd.group()
                && (next.before(runEnd) || ofLead.accepts(runEnd.lead(), next.lead()));
    }

    private void hold(Entry entry, List<List<Object>> side, boolean paired) {
        runEnd = runEnd == null || runEnd.before(entry) ? entry : runEnd;
        runPairedUp &= paired;
        side.add(entry.cells());
    }

    private UnmatchedRows leftOfRun() {
        return runPairedUp ? UnmatchedRows.none() : run.paired(judged);
    }

    private void makeRoom() {
        run = leftOfRun();
        runPairedUp = run.isEmpty();
        runInParts = true;
        if (Math.max(run.reference().size(), run.candidate().size()) > capacity / 2) {
            undecided = true;
            run = UnmatchedRows.none();
        }
    }

    private void endRun() {
        if (runEnd != null && !runPairedUp) {
            UnmatchedRows left = leftOfRun();
            if (runInParts) {
                undecided |= !left.isEmpty();
            } else {
                spareReference += keep(runEnd, left.reference(), kept.reference());
                spareCandidate += keep(runEnd, left.candidate(), kept.candidate());
            }
        }
        run.reference().clear();
        run.candidate().clear();
        runEnd = null;
        runPairedUp = true;
        runInParts = false;
    }

    private int keep(Entry ofRun, List<List<Object>> rows, List<Entry> into) {
        rows.stream()
                .limit(Math.min(capacity, RowBudget.EXPLAINED_ROWS) - into.size())
                .forEach(row -> into.add(new Entry(ofRun.group(), ofRun.lead(), row)));
        return rows.size();
    }
}
