package io.sparkassay.compare.large;

import java.util.Collection;
import java.util.HexFormat;

/**
 * A multiset of rows in three numbers. Sums, unlike XOR, count duplicates.
 *
 * @param exact the sum of some bits of {@link RowHash#GROUP}. If it differs, no tolerance can make the rows match
 * @param hash the sum of {@link RowHash#WHOLE}, modulo 2^64
 */
public record RowTotal(long rows, long exact, long hash) {
    static final RowTotal EMPTY = new RowTotal(0, 0, 0);

    /** Spark sums hashes in pieces of this many bits, so that ANSI mode sees no overflow below 2^41 rows. */
    static final int PIECE_BITS = 22;

    static final long PIECE_MASK = (1L << PIECE_BITS) - 1;

    static RowTotal ofRow(long group, long hash) {
        return new RowTotal(1, group & PIECE_MASK, hash);
    }

    static RowTotal of(Collection<RowTotal> parts) {
        return parts.stream().reduce(EMPTY, RowTotal::plus);
    }

    RowTotal plus(RowTotal other) {
        return new RowTotal(rows + other.rows, exact + other.exact, hash + other.hash);
    }

    public RowTotal minus(RowTotal other) {
        return new RowTotal(rows - other.rows, exact - other.exact, hash - other.hash);
    }

    public boolean rulesOut(RowTotal other) {
        return rows != other.rows || exact != other.exact;
    }

    public String checksum() {
        return HexFormat.of().toHexDigits(hash);
    }
}
