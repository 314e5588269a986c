package io.sparkassay.data.generate;

import io.sparkassay.data.generate.Values.Special;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.time.temporal.IsoFields;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalField;
import java.time.temporal.WeekFields;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Spark's functions of dates and times, forwards and backwards. */
final class Moments {
    static final Set<String> PARSERS = Set.of(
            "to_date", "to_timestamp", "try_to_timestamp", "to_timestamp_ntz", "unix_timestamp", "to_unix_timestamp");

    private static final Pattern INTERVAL = Pattern.compile("INTERVAL '(-?\\d+)' (YEAR|MONTH|DAY|HOUR|MINUTE|SECOND)");
    private static final Map<String, TemporalField> FIELDS = Map.of(
            "year", ChronoField.YEAR,
            "quarter", IsoFields.QUARTER_OF_YEAR,
            "month", ChronoField.MONTH_OF_YEAR,
            "day", ChronoField.DAY_OF_MONTH,
            "dayofmonth", ChronoField.DAY_OF_MONTH,
            "dayofyear", ChronoField.DAY_OF_YEAR,
            "weekofyear", IsoFields.WEEK_OF_WEEK_BASED_YEAR,
            "hour", ChronoField.HOUR_OF_DAY,
            "minute", ChronoField.MINUTE_OF_HOUR,
            "dayofweek", WeekFields.SUNDAY_START.dayOfWeek());

    private Moments() {}

    /** Empty for a function that is not known here. */
    static Optional<Object> apply(String op, List<Object> args) {
        if (op.equals("current_date") || op.equals("now") || op.equals("current_timestamp")) {
            LocalDate today = LocalDate.now(ZoneOffset.UTC);
            return Optional.of(op.equals("current_date") ? today : today.atStartOfDay());
        }
        if (op.equals("extractansiintervaldays")) {
            return Optional.of(INTERVAL.matcher(Values.text(args.get(0))))
                    .filter(Matcher::matches)
                    .map(days -> new BigDecimal(days.group(1)));
        }
        if (args.isEmpty()) {
            return Optional.empty();
        }
        if (PARSERS.contains(op)) {
            return Optional.of(
                    parsed(args).<Object>map(moment -> typed(op, moment)).orElse(Special.NULL));
        }
        return Values.moment(args.get(0)).map(moment -> switch (op) {
            case "date_add", "dateadd" -> moved(moment.toLocalDate(), args.get(1), 1);
            case "date_sub" -> moved(moment.toLocalDate(), args.get(1), -1);
            case "add_months" -> moved(moment.toLocalDate(), "INTERVAL '" + Values.text(args.get(1)) + "' MONTH", 1);
            case "datediff", "date_diff" ->
                Values.moment(args.get(1))
                        .map(start ->
                                BigDecimal.valueOf(ChronoUnit.DAYS.between(start.toLocalDate(), moment.toLocalDate())))
                        .orElse(null);
            case "date_format" -> moment.format(formatter(Values.text(args.get(1))));
            default ->
                Optional.ofNullable(FIELDS.get(op))
                        .map(field -> BigDecimal.valueOf(moment.get(field)))
                        .orElse(null);
        });
    }

    /** A first argument for which the function gives the wanted value. */
    static Optional<Object> argumentFor(String op, List<Object> args, Object wanted) {
        if (PARSERS.contains(op)) {
            return Values.moment(wanted)
                    .or(() -> Values.number(wanted)
                            .map(seconds -> LocalDateTime.ofEpochSecond(seconds.longValue(), 0, ZoneOffset.UTC)))
                    .map(moment -> formatOf(args)
                            .<Object>map(format -> moment.atZone(ZoneOffset.UTC).format(formatter(format)))
                            .orElse(op.equals("to_date") ? moment.toLocalDate() : moment));
        }
        return Optional.ofNullable(
                switch (op) {
                    case "date_add", "dateadd" -> moved(wanted, args.get(1), -1);
                    case "date_sub" -> moved(wanted, args.get(1), 1);
                    case "datediff", "date_diff" -> moved(args.get(1), wanted, 1);
                    case "date_format" -> parsed(List.of(wanted, args.get(1))).orElse(null);
                    default ->
                        Optional.ofNullable(FIELDS.get(op))
                                .flatMap(field -> Values.number(wanted)
                                        .flatMap(number -> Values.moment(args.get(0))
                                                .map(moment -> moment.with(field, number.longValue()))))
                                .orElse(null);
                });
    }

    /** By a number of days, or by an interval of one unit. */
    static Object moved(Object from, Object by, int sign) {
        Matcher interval = INTERVAL.matcher(Values.text(by));
        boolean hasUnit = interval.matches();
        ChronoUnit unit = hasUnit ? ChronoUnit.valueOf(interval.group(2) + "S") : ChronoUnit.DAYS;
        return Values.moment(from)
                .flatMap(moment -> Values.number(hasUnit ? interval.group(1) : by)
                        .map(amount -> moment.plus(sign * amount.longValue(), unit)))
                .<Object>map(moment -> from instanceof LocalDate && unit.isDateBased() ? moment.toLocalDate() : moment)
                .orElse(Special.UNKNOWN);
    }

    /** The format among a parser's arguments. Spark prints None, or the type, where it has none. */
    static Optional<String> formatOf(List<Object> args) {
        return args.stream()
                .skip(1)
                .limit(1)
                .map(Values::text)
                .filter(text -> !text.equals("None") && !text.endsWith("Type"))
                .findFirst();
    }

    private static Object typed(String op, LocalDateTime moment) {
        if (op.contains("unix")) {
            return BigDecimal.valueOf(moment.toEpochSecond(ZoneOffset.UTC));
        }
        return op.equals("to_date") ? moment.toLocalDate() : moment;
    }

    private static Optional<LocalDateTime> parsed(List<Object> args) {
        Optional<String> format = formatOf(args);
        if (format.isEmpty() || !(args.get(0) instanceof String text)) {
            return Values.moment(args.get(0));
        }
        try {
            TemporalAccessor fields = formatter(format.get()).parse(text);
            LocalDateTime moment = LocalDate.EPOCH.atStartOfDay();
            for (ChronoField field : List.of(
                    ChronoField.YEAR, ChronoField.MONTH_OF_YEAR, ChronoField.DAY_OF_MONTH, ChronoField.NANO_OF_DAY)) {
                moment = fields.isSupported(field) ? moment.with(field, fields.getLong(field)) : moment;
            }
            return Optional.of(moment);
        } catch (DateTimeException malformed) {
            return Optional.empty();
        }
    }

    private static DateTimeFormatter formatter(String format) {
        return DateTimeFormatter.ofPattern(format.replace('y', 'u'), Locale.US).withResolverStyle(ResolverStyle.STRICT);
    }
}
