package io.sparkassay.data.generate;

import io.sparkassay.data.generate.Values.Bytes;
import io.sparkassay.data.generate.Values.Special;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Values that should trouble no engine: small, positive, recent and in ASCII. */
final class Ordinary {
    private static final List<String> WORDS =
            List.of("amber", "birch", "cedar", "delta", "ember", "fjord", "grove", "heron", "inlet", "larch", "maple");
    private static final LocalDate FIRST_DAY = LocalDate.of(2024, 1, 1);
    private static final int LETTERS = 26;

    private final Random random;
    private int serial = 100;

    Ordinary(Random random) {
        this.random = random;
    }

    /** A key differs from every other key, as far as its type has room. */
    Object of(DataType type, boolean key) {
        // Up to 12 is also a month, an hour and a day.
        int number = key ? ++serial : 1 + random.nextInt(12);
        return switch (Kind.of(type)) {
            case WHOLE -> BigDecimal.valueOf(number).remainder(Kind.largest(type));
            case DECIMAL ->
                withQuarters(number).remainder(Kind.largest(type)).setScale(Kind.scaleOf(type), RoundingMode.UP);
            case FLOATING -> withQuarters(number);
            case TEXT ->
                StringUtils.left(key ? word(number) : WORDS.get(random.nextInt(WORDS.size())), Kind.lengthOf(type));
            case DATE -> day(number, key);
            case TIMESTAMP -> day(number, key).atTime(8 + random.nextInt(10), random.nextInt(60));
            case BOOLEAN -> random.nextBoolean();
            case BINARY -> new Bytes(RowsSql.hex(word(number)));
            case ARRAY -> List.of(of(((ArrayType) type).elementType(), key), of(((ArrayType) type).elementType(), key));
            case MAP -> Map.of(of(((MapType) type).keyType(), false), of(((MapType) type).valueType(), key));
            case STRUCT -> {
                Map<Object, Object> fields = new LinkedHashMap<>();
                for (StructField field : ((StructType) type).fields()) {
                    fields.put(field.name(), of(field.dataType(), key));
                }
                yield fields;
            }
            case OTHER -> other(type.sql(), number);
        };
    }

    private static Object other(String type, int number) {
        if (type.matches("INTERVAL \\w+")) {
            return "INTERVAL '" + number + "' " + type.substring("INTERVAL ".length());
        }
        return switch (type.replaceAll("\\(.*", "")) {
            case "INTERVAL DAY TO SECOND" -> "INTERVAL '" + number + " 01:02:03' DAY TO SECOND";
            case "INTERVAL YEAR TO MONTH" -> "INTERVAL '" + number + "-2' YEAR TO MONTH";
            case "VARIANT" -> "{\"n\":" + number + "}";
            case "TIME" -> "09:30:00";
            default -> Special.NULL;
        };
    }

    private LocalDate day(int number, boolean key) {
        // Keys go back in time, and stay within the years that every engine counts alike.
        return key ? FIRST_DAY.minusDays(number % 15_000) : FIRST_DAY.plusDays(random.nextInt(360));
    }

    /** Quarters add up exactly, in any order. */
    private BigDecimal withQuarters(int number) {
        return BigDecimal.valueOf(number * 100L + 25L * random.nextInt(4), 2);
    }

    /** Its first letter changes fastest, so that a short column or a prefix still tells most keys apart. */
    private static String word(int number) {
        StringBuilder word = new StringBuilder();
        for (int rest = number; rest > 0; rest /= LETTERS) {
            word.append((char) ('a' + rest % LETTERS));
        }
        return word.toString();
    }
}
