package io.sparkassay.data.hints;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.Nearest;
import io.sparkassay.config.TextFile;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/**
 * What a user has stated about a table's files.
 *
 * @param types SQL types, by the column's name in lower case
 */
public record Hints(Map<Hint, String> stated, Map<String, String> types) {
    public static final Hints NONE = new Hints(Map.of(), Map.of());

    private static final String TYPE_OF = "type of ";
    private static final Pattern TYPE =
            Pattern.compile("STRING|BOOLEAN|INT|BIGINT|DOUBLE|DATE|TIMESTAMP|DECIMAL\\([1-9]\\d?,\\d\\d?\\)");

    /** Reads the rows under a step. */
    public static Hints of(List<List<String>> rows) {
        Map<Hint, String> stated = new EnumMap<>(Hint.class);
        Map<String, String> types = new TreeMap<>();
        for (List<String> row : rows) {
            if (row.size() != 2 || row.contains("")) {
                throw AssayException.badInput("Each row needs a name and a value: " + Hint.ENCODING.row("Shift_JIS"));
            }
            String name = row.get(0).toLowerCase(Locale.ROOT);
            String earlier = name.startsWith(TYPE_OF)
                    ? types.put(name.substring(TYPE_OF.length()).strip(), type(row.get(1)))
                    : stated.put(hint(name), hint(name).checked(row.get(1)));
            if (earlier != null) {
                throw AssayException.badInput("The table states \"" + row.get(0) + "\" twice.");
            }
        }
        Hints hints = new Hints(stated, types);
        hints.requireSense();
        return hints;
    }

    /** The end of an error that one of these rows would cure. */
    public static String advice(String... rows) {
        return "End the step with \", read with:\" and put " + String.join(" or ", rows) + " under it.";
    }

    public static String typeRow(String column, String type) {
        return "| " + TYPE_OF + column + " | " + type + " |";
    }

    public Optional<String> get(Hint hint) {
        return Optional.ofNullable(stated.get(hint));
    }

    public Optional<Integer> number(Hint hint) {
        return get(hint).filter(StringUtils::isNumeric).map(Integer::valueOf);
    }

    public boolean hasNoHeader() {
        return get(Hint.HEADER_ROW).isPresent() && number(Hint.HEADER_ROW).isEmpty();
    }

    public Optional<Character> separator() {
        return get(Hint.SEPARATOR)
                .map(word -> Map.of("tab", '\t', "bar", '|', "space", ' ').getOrDefault(word, word.charAt(0)));
    }

    public Optional<String> typeOf(String column) {
        return Optional.ofNullable(types.get(column.toLowerCase(Locale.ROOT)));
    }

    public boolean saysText(String column) {
        return typeOf(column).filter("STRING"::equals).isPresent();
    }

    /** The stated encoding, or else the one that the file shows. */
    public Charset charsetOf(Path file) {
        try {
            Optional<String> stated = get(Hint.ENCODING);
            return stated.isPresent()
                    ? Charset.forName(stated.get())
                    : TextFile.charsetOf(
                            file,
                            "Save it as UTF-8, or name its encoding. " + advice(Hint.ENCODING.row("windows-31j")));
        } catch (IOException e) {
            throw AssayException.badInput("Cannot read " + file + ": " + e);
        }
    }

    /** A code page cannot be told for certain, so the report says when one was assumed. */
    public Optional<String> noteOn(Path file, Charset charset) {
        return Optional.of(file.getFileName() + " is not UTF-8, and is taken for Windows-1252")
                .filter(note ->
                        charset.equals(TextFile.WESTERN) && get(Hint.ENCODING).isEmpty());
    }

    private void requireSense() {
        get(Hint.ENCODING)
                .filter(name -> !Character.isLetterOrDigit(name.charAt(0)) || !Charset.isSupported(name))
                .ifPresent(name -> {
                    throw AssayException.badInput("There is no encoding \"" + name + "\"."
                            + Nearest.hint(name, Charset.availableCharsets().keySet()));
                });
        if (number(Hint.FIRST_DATA_ROW).orElse(Integer.MAX_VALUE)
                <= number(Hint.HEADER_ROW).orElse(0)) {
            throw AssayException.badInput("The first data row must come after the header row.");
        }
    }

    private static Hint hint(String name) {
        List<String> known = Stream.of(Hint.values()).map(Hint::toString).toList();
        if (!known.contains(name)) {
            throw AssayException.badInput("A table is not read with \"" + name + "\". You can state "
                    + String.join(", ", known) + " and " + TYPE_OF + "a column." + Nearest.hint(name, known));
        }
        return Stream.of(Hint.values())
                .filter(hint -> hint.toString().equals(name))
                .findFirst()
                .orElseThrow();
    }

    private static String type(String written) {
        String type = written.toUpperCase(Locale.ROOT).replace(" ", "");
        if (!TYPE.matcher(type).matches()) {
            throw AssayException.badInput(
                    "A column can be STRING, BOOLEAN, INT, BIGINT, DOUBLE, DECIMAL(10,2), DATE or TIMESTAMP, not \""
                            + written + "\".");
        }
        return type;
    }
}
