package io.sparkassay.data.csv;

import io.sparkassay.config.AssayException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** What the cells of one column have shown about its type. */
final class CsvColumn {
    /** In a column that is otherwise typed, these mean null. In a column of text they are text. */
    private static final Set<String> MISSING = Set.of("NULL", "null", "NA", "N/A", "n/a", "#N/A", "\\N");

    private static final Set<String> NOT_FINITE = Set.of("NaN", "nan", "Infinity", "-Infinity", "inf", "-inf");
    private static final int MOST_DECIMAL_DIGITS = 38;

    private final String name;
    private final Map<CellFormat, Extent> possible = new EnumMap<>(CellFormat.class);
    private boolean hasValue;
    private boolean hasMissingWord;
    private boolean hasNonFinite;
    private @Nullable String whyText;
    /** Why the first value is text. The rest are still read, since it may be a row of units under the header. */
    private @Nullable String textAtTop;

    private String ambiguousCell = "";
    private long ambiguousLine;
    private @Nullable CellFormat chosen;

    /** How much room the values need under one reading. */
    private static final class Extent {
        int wholeDigits;
        int scale;
        boolean fitsLong = true;
        boolean fitsDouble = true;
        boolean hasTime;

        void include(CellFormat reading, String value) {
            hasTime |= value.contains("T");
            if (reading.isNumber()) {
                BigDecimal number = new BigDecimal(value);
                wholeDigits = Math.max(wholeDigits, number.precision() - number.scale());
                scale = Math.max(scale, number.scale());
                fitsLong &= number.scale() == 0 && number.unscaledValue().bitLength() < Long.SIZE;
                fitsDouble &= number.precision() <= 15 || survivesDouble(number);
            }
        }

        private static boolean survivesDouble(BigDecimal number) {
            double near = number.doubleValue();
            return Double.isFinite(near)
                    && new BigDecimal(near)
                                    .round(new MathContext(number.precision()))
                                    .compareTo(number)
                            == 0;
        }
    }

    CsvColumn(String name) {
        this.name = name;
        EnumSet.allOf(CellFormat.class).forEach(reading -> possible.put(reading, new Extent()));
    }

    String name() {
        return name;
    }

    boolean isEmpty() {
        return !hasValue && textAtTop == null && !hasMissingWord && !hasNonFinite;
    }

    void observe(String rawCell, long line) {
        String cell = rawCell.strip();
        if (cell.isEmpty() || MISSING.contains(cell)) {
            hasMissingWord |= !cell.isEmpty();
            return;
        }
        if (NOT_FINITE.contains(cell)) {
            hasNonFinite = true;
            return;
        }
        if (!hasValue && textAtTop == null && possible.keySet().stream().allMatch(way -> way.canonical(cell) == null)) {
            textAtTop = becauseOf(cell, line);
            return;
        }
        boolean typedSoFar = textAtTop == null && hasValue && !possible.isEmpty();
        hasValue = true;
        String first = null;
        for (Iterator<Map.Entry<CellFormat, Extent>> each = possible.entrySet().iterator(); each.hasNext(); ) {
            Map.Entry<CellFormat, Extent> reading = each.next();
            String value = reading.getKey().canonical(cell);
            if (value == null) {
                each.remove();
                continue;
            }
            reading.getValue().include(reading.getKey(), value);
            if (first != null && !first.equals(value) && ambiguousCell.isEmpty()) {
                ambiguousCell = cell;
                ambiguousLine = line;
            }
            first = value;
        }
        if (typedSoFar && possible.isEmpty()) {
            whyText = becauseOf(cell, line);
        }
    }

    private String becauseOf(String cell, long line) {
        return name + " is text, because line " + line + " has \"" + StringUtils.abbreviate(cell, 40) + "\"";
    }

    /** The one reading that the cells leave, which is evidence about the file's other columns. */
    Optional<CellFormat> proven() {
        return possible.size() == 1 && textAtTop == null
                ? possible.keySet().stream().findFirst()
                : Optional.empty();
    }

    void decide(Set<CellFormat> provenElsewhere, CsvLayout layout) {
        if (textAtTop != null) {
            whyText = hasValue && !possible.isEmpty() ? textAtTop : null;
            return;
        }
        if (hasNonFinite) {
            possible.keySet().removeIf(reading -> !reading.isNumber());
            possible.values().removeIf(extent -> !extent.fitsDouble);
        }
        if (!hasValue || possible.isEmpty()) {
            return;
        }
        Set<CellFormat> left = EnumSet.copyOf(possible.keySet());
        if (left.size() > 1 && !ambiguousCell.isEmpty()) {
            boolean plainPoint = layout.separator() != ';' && ambiguousCell.matches("[^,]*\\.[^,]*");
            left.retainAll(provenElsewhere);
            if (left.size() != 1 && !plainPoint) {
                throw AssayException.badInput(layout.file() + ":" + ambiguousLine + ": \"" + ambiguousCell + "\" in "
                        + name + " could have "
                        + possible.keySet().stream().map(CellFormat::toString).collect(Collectors.joining(" or "))
                        + ", and nothing in the file says which. Write dates as 2024-01-31, and numbers as 1234.5 with"
                        + " commas between the columns.");
            }
            left = left.size() == 1 ? left : EnumSet.of(CellFormat.DECIMAL_POINT);
        }
        chosen = left.iterator().next();
    }

    String sqlType() {
        Extent extent = chosen == null ? null : possible.get(chosen);
        if (chosen == null || extent == null) {
            return isEmpty() ? "INT" : "STRING";
        }
        if (!chosen.isNumber()) {
            return chosen == CellFormat.TRUTH ? "BOOLEAN" : extent.hasTime ? "TIMESTAMP" : "DATE";
        }
        if (hasNonFinite) {
            return "DOUBLE";
        }
        if (extent.fitsLong) {
            return "BIGINT";
        }
        if (extent.fitsDouble && extent.scale > 0) {
            return "DOUBLE";
        }
        int precision = extent.wholeDigits + extent.scale;
        if (precision <= MOST_DECIMAL_DIGITS) {
            return "DECIMAL(" + precision + "," + extent.scale + ")";
        }
        return extent.fitsDouble ? "DOUBLE" : "STRING";
    }

    /** What a reader of the file might not expect of this column. */
    Optional<String> note() {
        return hasMissingWord && chosen != null
                ? Optional.of("Words such as N/A in " + name + " are read as null")
                : Optional.ofNullable(whyText);
    }

    @Nullable
    String valueOf(String cell) {
        if (chosen == null) {
            return cell.isEmpty() || isEmpty() ? null : cell.replace("\r\n", "\n");
        }
        return NOT_FINITE.contains(cell.strip()) ? cell.strip() : chosen.canonical(cell.strip());
    }
}
