package io.sparkassay.work.eventlog;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The dates and times in a plan that may have come from the clock. Spark puts the value of current_timestamp(), and of
 * all that is worked out from it, in the plan as a constant.
 *
 * @param start when the query ran
 * @param values in ascending order
 */
public record Moments(Instant start, SortedSet<Instant> values) {
    private static final Pattern NUMBER = Pattern.compile("(?<![\\w#.])\\d{5,16}(?![\\w#.])");
    private static final Duration NEAR = Duration.ofDays(400);

    /** A date is cut off at midnight, in a time zone that the plan does not name. */
    private static final Duration SLACK = Duration.ofHours(26);

    Moments(Instant start) {
        this(start, new TreeSet<>());
    }

    /** Takes them out of text in which dates and times are numbers. */
    String takenFrom(String text) {
        return NUMBER.matcher(text)
                .replaceAll(number -> momentOf(number.group())
                        .filter(moment -> Duration.between(moment, start).abs().compareTo(NEAR) < 0)
                        .map(moment -> {
                            values.add(moment);
                            return "now";
                        })
                        .orElse(number.group()));
    }

    /** Whether each is the same in both runs, or lies as far from its run. */
    boolean agreeWith(Moments other) {
        List<Instant> ours = List.copyOf(values);
        List<Instant> theirs = List.copyOf(other.values);
        Duration apart = Duration.between(start, other.start);
        return ours.size() == theirs.size()
                && IntStream.range(0, ours.size())
                        .mapToObj(i -> Duration.between(ours.get(i), theirs.get(i)))
                        .allMatch(moved ->
                                moved.isZero() || moved.minus(apart).abs().compareTo(SLACK) <= 0);
    }

    /** The number of digits tells days, yyyyMMdd, seconds, milliseconds and microseconds apart. */
    private static Optional<Instant> momentOf(String digits) {
        long number = Long.parseLong(digits);
        try {
            return Optional.ofNullable(
                    switch (digits.length()) {
                        case 5 -> Instant.EPOCH.plus(number, ChronoUnit.DAYS);
                        case 8 ->
                            LocalDate.of((int) (number / 10_000), (int) (number / 100 % 100), (int) (number % 100))
                                    .atStartOfDay()
                                    .toInstant(ZoneOffset.UTC);
                        case 10 -> Instant.ofEpochSecond(number);
                        case 13 -> Instant.ofEpochMilli(number);
                        case 16 -> Instant.EPOCH.plus(number, ChronoUnit.MICROS);
                        default -> null;
                    });
        } catch (DateTimeException noDate) {
            return Optional.empty();
        }
    }
}
