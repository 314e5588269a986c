package io.sparkassay.data.hints;

import io.sparkassay.config.AssayException;
import java.util.Locale;

/** Something about a table's files that a user may state. */
public enum Hint {
    ENCODING("encoding", "[\\w.:+-]+", "a name such as Shift_JIS"),
    SEPARATOR("separator", "[^\\w\"]|tab|bar|space", "one sign, or tab, bar or space"),
    HEADER_ROW("header row", "[1-9]\\d{0,3}|none", "a line number, or none"),
    FIRST_DATA_ROW("first data row", "[1-9]\\d{0,3}", "a line number"),
    FOOTER_ROWS("footer rows", "\\d{1,4}", "how many rows at the end are not data"),
    DECIMAL_MARK("decimal mark", "point|comma", "point or comma"),
    DATE_ORDER("date order", "(day|month) first", "day first or month first"),
    FIRST_YEAR("two-digit years from", "[12]\\d{3}", "the earliest year that two digits stand for");

    private final String words;
    private final String form;
    private final String formInWords;

    Hint(String words, String form, String formInWords) {
        this.words = words;
        this.form = form;
        this.formInWords = formInWords;
    }

    /** The row to put under the step. */
    public String row(Object value) {
        return "| " + words + " | " + value + " |";
    }

    String checked(String value) {
        String lower = value.toLowerCase(Locale.ROOT);
        if (!lower.matches(form)) {
            throw AssayException.badInput("\"" + words + "\" takes " + formInWords + ", not \"" + value + "\".");
        }
        return lower;
    }

    @Override
    public String toString() {
        return words;
    }
}
