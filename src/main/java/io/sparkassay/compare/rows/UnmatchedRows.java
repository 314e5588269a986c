package io.sparkassay.compare.rows;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** The rows that are left when as many as possible have been paired with a matching row of the other side. */
public record UnmatchedRows(List<List<Object>> reference, List<List<Object>> candidate) {
    public static UnmatchedRows none() {
        return new UnmatchedRows(new ArrayList<>(), new ArrayList<>());
    }

    public static UnmatchedRows among(
            List<Column> columns, List<List<Object>> reference, List<List<Object>> candidate) {
        Map<List<Object>, Group> groups = new LinkedHashMap<>();
        for (List<Object> row : reference) {
            ShapeAndFloats flat = ShapeAndFloats.ofRow(columns, row);
            groups.computeIfAbsent(flat.shape(), shape -> new Group(flat))
                    .reference()
                    .add(new Member(row, flat.floats()));
        }
        for (List<Object> row : candidate) {
            ShapeAndFloats flat = ShapeAndFloats.ofRow(columns, row);
            groups.computeIfAbsent(flat.shape(), shape -> new Group(flat))
                    .candidate()
                    .add(new Member(row, flat.floats()));
        }
        UnmatchedRows unmatched = none();
        groups.values().forEach(group -> group.addSpareRowsTo(unmatched));
        return unmatched;
    }

    /** What is left of these rows when they are paired anew. */
    public UnmatchedRows paired(List<Column> columns) {
        return among(columns, reference, candidate);
    }

    public BothSides<List<List<Object>>> bothSides() {
        return new BothSides<>(reference, candidate);
    }

    public List<Long> groups(Function<List<Object>, Long> groupOf) {
        return Stream.concat(reference.stream(), candidate.stream())
                .map(groupOf)
                .distinct()
                .toList();
    }

    public boolean isEmpty() {
        return reference.isEmpty() && candidate.isEmpty();
    }

    @SuppressWarnings("ArrayRecordComponent") // Never compared, and boxing would triple the memory.
    private record Member(List<Object> row, double[] floats) {}

    /** Rows of one shape, which only their floats tell apart. */
    private record Group(List<Tolerance> tolerances, List<Member> reference, List<Member> candidate) {
        Group(ShapeAndFloats first) {
            this(first.tolerances(), new ArrayList<>(1), new ArrayList<>(1));
        }

        void addSpareRowsTo(UnmatchedRows unmatched) {
            if (reference.size() == 1
                    && candidate.size() == 1
                    && ShapeAndFloats.near(
                            tolerances,
                            reference.get(0).floats(),
                            candidate.get(0).floats())) {
                return;
            }
            FloatPairing matching = new FloatPairing(points(reference), points(candidate), tolerances);
            matching.spareReference()
                    .forEach(i -> unmatched.reference().add(reference.get(i).row()));
            matching.spareCandidate()
                    .forEach(i -> unmatched.candidate().add(candidate.get(i).row()));
        }

        private static List<double[]> points(List<Member> members) {
            return members.stream().map(Member::floats).toList();
        }
    }
}
