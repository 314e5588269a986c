package io.sparkassay.data.generate;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sparkassay.data.generate.Values.Special;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;

/** Spark's functions of text, forwards and backwards. */
final class Texts {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int LONGEST = 10_000;

    private Texts() {}

    /** Empty for a function that is not known here. */
    static Optional<Object> apply(String op, List<Object> args) {
        if (args.isEmpty() || !(args.get(0) instanceof String text)) {
            return Optional.empty();
        }
        String second = args.size() > 1 ? Values.text(args.get(1)) : "";
        return Optional.ofNullable(
                switch (op) {
                    case "upper", "ucase" -> text.toUpperCase(Locale.ROOT);
                    case "lower", "lcase" -> text.toLowerCase(Locale.ROOT);
                    case "trim" -> StringUtils.strip(text, " ");
                    case "ltrim" -> StringUtils.stripStart(text, " ");
                    case "rtrim" -> StringUtils.stripEnd(text, " ");
                    case "length", "char_length", "len" -> BigDecimal.valueOf(text.codePointCount(0, text.length()));
                    case "concat" -> args.stream().map(Values::text).collect(Collectors.joining());
                    case "substr", "substring" -> StringUtils.mid(text, start(text, args), whole(args, 2));
                    case "left" -> StringUtils.left(text, whole(args, 1));
                    case "right" -> StringUtils.right(text, whole(args, 1));
                    case "split" -> List.of(text.split(second, -1));
                    case "split_part" -> {
                        String[] parts = text.split(Pattern.quote(second), -1);
                        yield whole(args, 2) <= parts.length ? parts[whole(args, 2) - 1] : "";
                    }
                    case "get_json_object" -> inJson(text, second);
                    default ->
                        regexOf(op, second)
                                .map(regex ->
                                        Pattern.compile(regex).matcher(text).find())
                                .orElse(null);
                });
    }

    /** The regular expression that a test of text against this pattern amounts to. */
    static Optional<String> regexOf(String op, String pattern) {
        return Optional.ofNullable(
                switch (op) {
                    case "like" -> "(?s)^" + like(pattern) + "$";
                    case "ilike" -> "(?si)^" + like(pattern) + "$";
                    case "rlike", "regexp", "regexp_like" -> pattern;
                    case "startswith" -> "^" + escaped(pattern);
                    case "endswith" -> escaped(pattern) + "$";
                    case "contains" -> escaped(pattern);
                    default -> null;
                });
    }

    /** A first argument for which the function gives the wanted value, as near to the present one as may be. */
    static Optional<Object> argumentFor(String op, List<Object> args, Object wanted) {
        String text = args.get(0) instanceof String present ? present : "";
        String target = Values.text(wanted);
        String second = args.size() > 1 ? Values.text(args.get(1)) : "";
        return Optional.ofNullable(
                switch (op) {
                    case "length", "char_length", "len" -> {
                        int length = Math.min(whole(List.of(wanted), 0), LONGEST);
                        yield StringUtils.rightPad(StringUtils.left(text, length), length, 'x');
                    }
                    case "substr", "substring" -> {
                        int start = start(text, args);
                        boolean fills = target.length() >= whole(args, 2);
                        yield StringUtils.rightPad(StringUtils.left(text, start), start, '1')
                                + target
                                + (fills ? StringUtils.substring(text, start + target.length()) : "");
                    }
                    case "split" ->
                        wanted instanceof List<?> parts
                                ? parts.stream().map(Values::text).collect(Collectors.joining(Regexes.example(second)))
                                : null;
                    case "split_part" ->
                        String.join(
                                second,
                                replaced(List.of(text.split(Pattern.quote(second), -1)), whole(args, 2) - 1, target));
                    case "get_json_object" -> withInJson(text, second, wanted);
                    case "regexp_extract" -> Regexes.example(second);
                    default -> null;
                });
    }

    /** The list with this item at this place, and made longer if need be. */
    static <T> List<T> replaced(List<? extends T> items, int place, T item) {
        List<T> changed = new ArrayList<>(items);
        while (changed.size() <= Math.min(place, LONGEST)) {
            changed.add(item);
        }
        changed.set(place, item);
        return changed;
    }

    private static int start(String text, List<Object> args) {
        int position = whole(args, 1);
        return Math.min(LONGEST, Math.max(0, position < 0 ? text.length() + position : position - 1));
    }

    private static int whole(List<Object> args, int index) {
        return index >= args.size()
                ? Integer.MAX_VALUE
                : Values.number(args.get(index))
                        .orElseThrow(IllegalArgumentException::new)
                        .intValue();
    }

    private static String like(String pattern) {
        StringBuilder regex = new StringBuilder();
        boolean plain = false;
        for (int i = 0; i < pattern.length(); i++) {
            char next = pattern.charAt(i);
            if (plain || "\\%_".indexOf(next) < 0) {
                regex.append(escaped(String.valueOf(next)));
            } else if (next != '\\') {
                regex.append(next == '%' ? ".*" : ".");
            }
            plain = !plain && next == '\\';
        }
        return regex.toString();
    }

    private static String escaped(String text) {
        return text.replaceAll("\\p{Punct}", "\\\\$0");
    }

    private static Object inJson(String text, String path) {
        if (!path.matches("\\$(\\.\\w+)+")) {
            return Special.UNKNOWN;
        }
        JsonNode found = parsed(text).at(path.substring(1).replace('.', '/'));
        return found.isMissingNode() || found.isNull()
                ? Special.NULL
                : found.isValueNode() ? found.asText() : found.toString();
    }

    private static String withInJson(String text, String path, Object wanted) {
        ObjectNode root = parsed(text);
        ObjectNode parent = root;
        String[] names = path.split("\\.", -1);
        for (int i = 1; i < names.length - 1; i++) {
            parent = parent.get(names[i]) instanceof ObjectNode inner ? inner : parent.putObject(names[i]);
        }
        parent.put(names[names.length - 1], Values.text(wanted));
        return root.toString();
    }

    private static ObjectNode parsed(String text) {
        try {
            return text.startsWith("{") && JSON.readTree(text) instanceof ObjectNode object
                    ? object
                    : JSON.createObjectNode();
        } catch (JsonProcessingException malformed) {
            return JSON.createObjectNode();
        }
    }
}
