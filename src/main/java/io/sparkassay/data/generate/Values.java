package io.sparkassay.data.generate;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * The values of generated cells. A finite number is a BigDecimal, and NaN, an infinity or -0.0 is a Double. An array is a
 * List, and a map or a struct is a Map. A literal of a plan is a String until it meets a value that has a type.
 */
final class Values {
    private static final Pattern MOMENT =
            Pattern.compile("(\\d{4})-(\\d\\d?)-(\\d\\d?)(?:[ T](\\d\\d:\\d\\d(?::\\d\\d(?:\\.\\d+)?)?).*)?");
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,3})?");

    enum Special {
        NULL,
        /** What only Spark could work out. */
        UNKNOWN
    }

    /** Binary data, or text that is no UTF-8. */
    record Bytes(String hex) {}

    private Values() {}

    static Optional<BigDecimal> number(Object value) {
        if (value instanceof String text && NUMBER.matcher(text.strip()).matches()) {
            return Optional.of(new BigDecimal(text.strip()));
        }
        if (value instanceof Double zero && zero == 0) {
            return Optional.of(BigDecimal.ZERO);
        }
        return value instanceof BigDecimal number ? Optional.of(number) : Optional.empty();
    }

    static Optional<LocalDateTime> moment(Object value) {
        if (value instanceof LocalDate date) {
            return Optional.of(date.atStartOfDay());
        }
        if (value instanceof String text) {
            Matcher parts = MOMENT.matcher(text.strip());
            try {
                return parts.matches()
                        ? Optional.of(
                                LocalDateTime.parse(parts.group(1) + "-" + StringUtils.leftPad(parts.group(2), 2, '0')
                                        + "-" + StringUtils.leftPad(parts.group(3), 2, '0') + "T"
                                        + Optional.ofNullable(parts.group(4)).orElse("00:00")))
                        : Optional.empty();
            } catch (DateTimeException noSuchDay) {
                return Optional.empty();
            }
        }
        return value instanceof LocalDateTime moment ? Optional.of(moment) : Optional.empty();
    }

    static String text(Object value) {
        if (value instanceof LocalDateTime moment) {
            return moment.format(DateTimeFormatter.ISO_LOCAL_DATE_TIME).replace('T', ' ');
        }
        return value instanceof BigDecimal number ? number.toPlainString() : value.toString();
    }

    /** Empty where the two have no order that is known here. */
    static Optional<Integer> compare(Object left, Object right) {
        if (left instanceof Double || right instanceof Double) {
            return floating(left).flatMap(a -> floating(right).map(b -> Double.compare(a + 0.0, b + 0.0)));
        }
        if (left instanceof BigDecimal || right instanceof BigDecimal) {
            return number(left).flatMap(a -> number(right).map(a::compareTo));
        }
        if (isTemporal(left) || isTemporal(right)) {
            return moment(left).flatMap(a -> moment(right).map(a::compareTo));
        }
        if (left instanceof String || left instanceof Boolean) {
            return Optional.of(text(left).compareTo(text(right)));
        }
        return left.equals(right) ? Optional.of(0) : Optional.empty();
    }

    static boolean isTemporal(Object value) {
        return value instanceof LocalDate || value instanceof LocalDateTime;
    }

    /** The nearest value that a column of the type can hold, if there is one. */
    static Optional<Object> fitted(Object value, DataType type, boolean nullable) {
        if (value instanceof Special) {
            return value == Special.NULL && nullable ? Optional.of(value) : Optional.empty();
        }
        return switch (Kind.of(type)) {
            case WHOLE, DECIMAL ->
                number(value)
                        .map(number -> number.setScale(Kind.scaleOf(type), RoundingMode.HALF_UP))
                        .filter(number ->
                                number.compareTo(Kind.largest(type)) <= 0 && number.compareTo(Kind.smallest(type)) >= 0)
                        .map(Object.class::cast);
            case FLOATING ->
                value instanceof Double ? Optional.of(value) : number(value).map(Object.class::cast);
            case TEXT ->
                value instanceof Bytes bytes
                        ? Optional.of(value).filter(unused -> bytes.hex().length() / 2 <= Kind.lengthOf(type))
                        : Optional.of(text(value))
                                .filter(text -> text.codePointCount(0, text.length()) <= Kind.lengthOf(type))
                                .map(Object.class::cast);
            case DATE -> moment(value).filter(Values::isInRange).map(LocalDateTime::toLocalDate);
            case TIMESTAMP -> moment(value).filter(Values::isInRange).map(Object.class::cast);
            case BOOLEAN ->
                Optional.of(
                                value instanceof BigDecimal number
                                        ? String.valueOf(number.signum() != 0)
                                        : text(value).toLowerCase(Locale.ROOT))
                        .filter(text -> text.equals("true") || text.equals("false"))
                        .map(Boolean::valueOf);
            case BINARY ->
                value instanceof String text && text.matches("0x([0-9A-F]{2})*")
                        ? Optional.of(new Bytes(text.substring(2)))
                        : Optional.of(value).filter(Bytes.class::isInstance);
            case ARRAY -> value instanceof List<?> items ? fittedArray(items, (ArrayType) type) : Optional.empty();
            case MAP -> value instanceof Map<?, ?> entries ? fittedMap(entries, (MapType) type) : Optional.empty();
            case STRUCT ->
                value instanceof Map<?, ?> fields ? fittedStruct(fields, (StructType) type) : Optional.empty();
            case OTHER -> Optional.of(value).filter(String.class::isInstance);
        };
    }

    /** What a map or struct holds under a key, which may still be a literal's text. */
    static Object lookUp(Map<?, ?> entries, Object key) {
        return entries.entrySet().stream()
                .filter(entry -> text(entry.getKey()).equalsIgnoreCase(text(key)))
                .<Object>map(Map.Entry::getValue)
                .findFirst()
                .orElse(Special.NULL);
    }

    static Map<Object, Object> with(Object entries, Object key, Object value) {
        Map<Object, Object> changed = new LinkedHashMap<>(entries instanceof Map<?, ?> map ? map : Map.of());
        changed.keySet().removeIf(other -> text(other).equalsIgnoreCase(text(key)));
        changed.put(key, value);
        return changed;
    }

    private static boolean isInRange(LocalDateTime moment) {
        return moment.getYear() >= 1 && moment.getYear() <= 9999;
    }

    private static Optional<Double> floating(Object value) {
        return value instanceof Double special
                ? Optional.of(special)
                : number(value).map(BigDecimal::doubleValue);
    }

    private static Optional<Object> fittedArray(List<?> items, ArrayType type) {
        List<Object> fitted = new ArrayList<>();
        items.forEach(
                item -> fitted(item, type.elementType(), type.containsNull()).ifPresent(fitted::add));
        return fitted.size() == items.size() ? Optional.of(fitted) : Optional.empty();
    }

    private static Optional<Object> fittedMap(Map<?, ?> entries, MapType type) {
        Map<Object, Object> fitted = new LinkedHashMap<>();
        entries.forEach((key, value) -> fitted(key, type.keyType(), false)
                .ifPresent(typed -> fitted(value, type.valueType(), type.valueContainsNull())
                        .ifPresent(held -> fitted.put(typed, held))));
        return fitted.size() == entries.size() ? Optional.of(fitted) : Optional.empty();
    }

    private static Optional<Object> fittedStruct(Map<?, ?> fields, StructType type) {
        Map<Object, Object> fitted = new LinkedHashMap<>();
        for (StructField field : type.fields()) {
            fitted(lookUp(fields, field.name()), field.dataType(), field.nullable())
                    .ifPresent(held -> fitted.put(field.name(), held));
        }
        return fitted.size() == type.length() ? Optional.of(fitted) : Optional.empty();
    }
}
