package io.sparkassay.compare.large;

import java.math.BigInteger;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.connect.Dataset;

/**
 * A result's rows in their order, from one pass with no cache and no sort. It is the polynomial whose coefficients are the
 * rows' hashes, so Spark can sum each stretch of rows by itself, however the result is partitioned.
 */
public record OrderedHash(long rows, long low, long high) {
    private static final Field LOW = new Field(2_147_483_647, 1_583_458_089, 0);
    private static final Field HIGH = new Field(2_147_483_629, 1_132_489_762, 33);
    private static final String ID = "row_id";
    private static final int DIGIT_BITS = 8;
    private static final int DIGITS = 3;

    /**
     * Two small primes stand in for a large one, since a product must fit in a BIGINT.
     *
     * @param root a primitive root, so that no two near places have the same weight
     * @param shift where this field's 31 bits of a row's hash begin
     */
    private record Field(long prime, long root, int shift) {
        /** SQL for a row's hash times the root to the power of its place in its stretch. */
        String term() {
            String term = "(shiftrightunsigned(%s, %s) & %sL)".formatted(RowHash.WHOLE, shift, Integer.MAX_VALUE);
            for (int digit = 0; digit < DIGITS; digit++) {
                int bits = digit * DIGIT_BITS;
                String powers = LongStream.range(0, 1 << DIGIT_BITS)
                        .mapToObj(value -> power(value << bits) + "L")
                        .collect(Collectors.joining(","));
                term = "(%s * array(%s)[CAST(shiftrightunsigned(%s, %s) & %s AS INT)] %% %sL)"
                        .formatted(term, powers, ID, bits, (1 << DIGIT_BITS) - 1, prime);
            }
            return term;
        }

        long append(long hash, long rowsSoFar, long stretch) {
            return (hash + stretch % prime * power(rowsSoFar)) % prime;
        }

        private long power(long exponent) {
            return BigInteger.valueOf(root)
                    .modPow(BigInteger.valueOf(exponent), BigInteger.valueOf(prime))
                    .longValue();
        }
    }

    public static OrderedHash of(ResultQuery source) {
        return from(PartTotals.read(source, query(source)));
    }

    static Dataset<Row> query(ResultQuery source) {
        return PartTotals.by(
                "shiftrightunsigned(" + ID + ", " + DIGITS * DIGIT_BITS + ")",
                source,
                source.hashed().selectExpr("*", source.fence().rowId() + " AS " + ID),
                List.of(LOW.term(), HIGH.term()));
    }

    static OrderedHash from(PartTotals stretches) {
        OrderedHash hash = new OrderedHash(0, 0, 0);
        for (PartTotals.Part stretch : stretches.parts().values()) {
            hash = new OrderedHash(
                    hash.rows + stretch.total().rows(),
                    LOW.append(hash.low, hash.rows, stretch.further().get(0)),
                    HIGH.append(hash.high, hash.rows, stretch.further().get(1)));
        }
        return hash;
    }
}
