package io.sparkassay.data.csv;

import io.sparkassay.config.AssayException;
import io.sparkassay.data.hints.Hint;
import io.sparkassay.data.hints.Hints;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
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

    private static final int ANY_CENTURY = 2000;

    private final String name;
    private final Hints hints;
    private final @Nullable Integer firstYear;
    private final Map<CellFormat, Extent> possible = new EnumMap<>(CellFormat.class);
    private boolean hasValue;
    private boolean hasMissingWord;
    private boolean hasNonFinite;
    private @Nullable String whyText;
    /** Why the first value is text. The rest are still read, since it may be a row of units under the header. */
    private @Nullable String textAtTop;

    private long lineAtTop;

    /** The first cell, for as long as every one is a date with a two-digit year. */
    private @Nullable String shortYear;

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
        BigDecimal sum = BigDecimal.ZERO;

        void include(CellFormat reading, String value) {
            hasTime |= value.contains("T");
            if (reading.isNumber()) {
                BigDecimal number = new BigDecimal(value);
                sum = sum.add(number);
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

    CsvColumn(String name, Hints hints) {
        this.name = name;
        this.hints = hints;
        this.firstYear = hints.number(Hint.FIRST_YEAR).orElse(null);
        if (!hints.saysText(name)) {
            CellFormat.under(hints).forEach(reading -> possible.put(reading, new Extent()));
        }
    }

    String name() {
        return name;
    }

    boolean isEmpty() {
        return !hasValue && textAtTop == null && !hasMissingWord && !hasNonFinite;
    }

    void observe(String rawCell, long line) {
        String cell = plain(rawCell);
        if (cell.isEmpty() || MISSING.contains(cell)) {
            hasMissingWord |= !cell.isEmpty();
            return;
        }
        if (NOT_FINITE.contains(cell)) {
            hasNonFinite = true;
            return;
        }
        if (shortYear != null || (!hasValue && textAtTop == null && !possible.isEmpty())) {
            shortYear = ShortYears.expanded(cell, ANY_CENTURY).isEmpty()
                    ? null
                    : Objects.requireNonNullElse(shortYear, cell);
        }
        if (!hasValue && textAtTop == null && possible.keySet().stream().allMatch(way -> way.canonical(cell) == null)) {
            textAtTop = becauseOf(cell, line);
            lineAtTop = isCode(cell) ? 0 : line;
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

    /** Whether the cell is the sum of those so far, as far as its digits show it. */
    boolean addsUpTo(String cell) {
        return hasValue
                && possible.entrySet().stream().anyMatch(reading -> {
                    String value =
                            reading.getKey().isNumber() ? reading.getKey().canonical(cell) : null;
                    BigDecimal sum = reading.getValue().sum;
                    if (value == null || sum.signum() == 0) {
                        return false;
                    }
                    // A spreadsheet adds in floating point, and may show the noise.
                    BigDecimal total = new BigDecimal(value);
                    int scale = Math.min(total.scale(), reading.getValue().scale);
                    return sum.setScale(scale, RoundingMode.HALF_UP)
                                    .compareTo(total.setScale(scale, RoundingMode.HALF_UP))
                            == 0;
                });
    }

    boolean wouldBecomeText(String cell) {
        return hasValue
                && !possible.isEmpty()
                && !cell.isEmpty()
                && !MISSING.contains(cell)
                && !NOT_FINITE.contains(cell)
                && !isValue(cell)
                && !isCode(cell);
    }

    /** Whether the cell fits a type that the column could have. */
    boolean isValue(String cell) {
        return possible.keySet().stream().anyMatch(reading -> reading.canonical(plain(cell)) != null);
    }

    /** Whether a word on this line is all that makes the column text. */
    boolean isTextOnlyFor(long line) {
        return lineAtTop == line && hasValue && !possible.isEmpty();
    }

    /** Such as 007, or a date that cannot be: a value, and no heading. */
    private static boolean isCode(String cell) {
        return cell.chars().anyMatch(Character::isDigit) && cell.chars().noneMatch(Character::isLetter);
    }

    private String plain(String cell) {
        return firstYear == null
                ? cell.strip()
                : ShortYears.expanded(cell.strip(), firstYear).orElse(cell.strip());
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
        // Without a month's name, such a cell may as well be a code, and stays text.
        if (shortYear != null && shortYear.chars().anyMatch(Character::isLetter)) {
            throw AssayException.badInput(layout.path() + ": \"" + shortYear + "\" in " + name
                    + " has a year of two digits, and nothing in the file says of which century. "
                    + Hints.advice(Hint.FIRST_YEAR.row(1950), Hints.typeRow(name, "STRING")));
        }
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
            boolean plainPoint = layout.file().separator() != ';' && ambiguousCell.matches("[^,]*\\.[^,]*");
            left.retainAll(provenElsewhere);
            if (left.size() != 1 && !plainPoint) {
                throw AssayException.badInput(layout.path() + ":" + ambiguousLine + ": \"" + ambiguousCell + "\" in "
                        + name + " could have "
                        + possible.keySet().stream().map(CellFormat::toString).collect(Collectors.joining(" or "))
                        + ", and nothing in the file says which. "
                        + Hints.advice(
                                possible.containsKey(CellFormat.DAY_FIRST)
                                        ? Hint.DATE_ORDER.row("day first")
                                        : Hint.DECIMAL_MARK.row("comma")));
            }
            left = left.size() == 1 ? left : EnumSet.of(CellFormat.DECIMAL_POINT);
        }
        chosen = left.iterator().next();
    }

    String sqlType() {
        Extent extent = chosen == null ? null : possible.get(chosen);
        if (chosen == null || extent == null) {
            return isEmpty() && !hints.saysText(name) ? "INT" : "STRING";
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
        return NOT_FINITE.contains(cell.strip()) ? cell.strip() : chosen.canonical(plain(cell));
    }
}
