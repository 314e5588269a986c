package io.sparkassay.work.stream;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.Random;

/** A plan's events as JSON, one after the other. They are synthetic, with the column names of the TLC's yellow trips. */
final class TaxiEvents {
    static final String TIME = "tpep_pickup_datetime";

    /** The time travels as milliseconds, because accelerators leave the parsing of dates to the CPU. */
    static final String SCHEMA = "event_id BIGINT, " + TIME + " BIGINT, passenger_count BIGINT, trip_distance DOUBLE, "
            + "PULocationID INT, DOLocationID INT, payment_type BIGINT, fare_amount DOUBLE, tip_amount DOUBLE, "
            + "total_amount DOUBLE";

    static final Instant START = Instant.parse("2024-01-01T08:00:00Z");

    /** Events that are too late lie before this, and all others after. */
    static final Instant TOO_LATE_BEFORE = START.minus(Duration.ofDays(100));

    /** The time of the event that follows all others, so that the watermark closes every window. */
    static final Instant CLOSING = START.plus(Duration.ofDays(1000));

    private static final Instant LONG_AGO = START.minus(Duration.ofDays(1000));
    private static final long MILLIS_APART = 250;
    private static final int ZONES = 265;
    private static final int[] BUSY_ZONES = {132, 138, 161, 162, 186, 230, 236, 237};
    private static final int[] PASSENGERS = {1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 3, 4, 5, 6, 0};

    private final EventPlan plan;

    /** Its sequence is fixed by the Java specification. */
    private final Random random;

    private int next;
    private int lateLeft;
    private int tooLateLeft;
    private int malformedLeft;

    TaxiEvents(EventPlan plan) {
        plan.requireRoomForTooLate();
        this.plan = plan;
        this.random = new Random(plan.seed());
        this.lateLeft = plan.late();
        this.tooLateLeft = plan.tooLate();
        this.malformedLeft = plan.malformed();
    }

    /** Each kind is drawn with the chance that is left for it, which gives exactly the planned number. */
    String next() {
        int id = next++;
        int left = plan.count() - id;
        long time = START.toEpochMilli() + id * MILLIS_APART;
        if (id >= plan.firstTooLate() && random.nextInt(left) < tooLateLeft) {
            tooLateLeft--;
            return trip(id, LONG_AGO.toEpochMilli() + id * MILLIS_APART);
        }
        // The first event is sound, so that the first micro-batch sets a watermark.
        int draw = id == 0 ? Integer.MAX_VALUE : random.nextInt(left - tooLateLeft);
        if (draw < malformedLeft) {
            malformedLeft--;
            return damaged(trip(id, time), time);
        }
        if (draw < malformedLeft + lateLeft) {
            lateLeft--;
            return trip(id, time - (long) (random.nextDouble() * plan.lateness().toMillis()));
        }
        return trip(id, time);
    }

    String closing() {
        return "{\"event_id\":" + plan.count() + ",\"" + TIME + "\":" + CLOSING.toEpochMilli() + "}";
    }

    private String trip(int id, long time) {
        long hundredthsOfMiles = Math.round(100 * StrictMath.exp(0.6 + 0.9 * random.nextGaussian()));
        boolean card = random.nextInt(100) < 78;
        int sign = random.nextInt(100) == 0 ? -1 : 1;
        long fare = sign * (300 + hundredthsOfMiles * 7 / 2);
        long tip = card && sign > 0 ? fare * random.nextInt(31) / 100 : 0;
        String passengers =
                random.nextInt(100) < 5 ? "null" : String.valueOf(PASSENGERS[random.nextInt(PASSENGERS.length)]);
        return "{\"event_id\":" + id + ",\"" + TIME + "\":" + time + ",\"passenger_count\":" + passengers
                + ",\"trip_distance\":" + hundredths(hundredthsOfMiles) + ",\"PULocationID\":" + zone()
                + ",\"DOLocationID\":" + zone() + ",\"payment_type\":" + (card ? 1 : 2) + ",\"fare_amount\":"
                + hundredths(fare) + ",\"tip_amount\":" + hundredths(tip) + ",\"total_amount\":"
                + hundredths(fare + tip + sign * 400L) + "}";
    }

    private int zone() {
        return random.nextBoolean() ? BUSY_ZONES[random.nextInt(BUSY_ZONES.length)] : 1 + random.nextInt(ZONES);
    }

    private String damaged(String json, long time) {
        return switch (malformedLeft % 4) {
            case 0 -> json.substring(0, json.indexOf(TIME) + 4);
            case 1 -> json.replace(":" + time + ",", ":\"yesterday\",");
            case 2 -> "<html>502 Bad Gateway</html>";
            default -> "";
        };
    }

    private static String hundredths(long amount) {
        return BigDecimal.valueOf(amount, 2).toPlainString();
    }
}
