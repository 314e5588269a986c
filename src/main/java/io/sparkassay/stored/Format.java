package io.sparkassay.stored;

import io.sparkassay.connect.Session;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What kind of file a data set is made of. */
enum Format {
    PARQUET("Parquet"),
    ORC("ORC"),
    AVRO("Avro"),
    CSV("CSV"),
    JSON("JSON"),
    /** One file whose lines mean something only in their order, such as YAML or indented JSON. */
    DOCUMENT("one document"),
    LINES("text"),
    BYTES("binary");

    private static final Pattern PACKED = Pattern.compile("\\.(gz|bz2|deflate|snappy|lz4|zst)$");
    private static final int SNIFFED_BYTES = 8 << 10;

    private final String title;

    Format(String title) {
        this.title = title;
    }

    /** By the first bytes of one file, and then by its name. */
    static Format of(Listing parts, Session session) {
        Optional<StoredFile> opened =
                parts.files().stream().filter(StoredFile::canBeOpened).min(Comparator.comparingLong(StoredFile::size));
        StoredFile file = opened.orElse(parts.files().get(0));
        String start = opened.map(each -> new String(each.head(session, SNIFFED_BYTES), StandardCharsets.ISO_8859_1))
                .orElse("");
        String ending = PACKED.matcher(file.name().toLowerCase(Locale.ROOT))
                .replaceFirst("")
                .replaceFirst(".*\\.", "");
        boolean binary = start.contains("\0");
        if (ending.equals("parquet") || (binary && start.startsWith("PAR1"))) {
            return PARQUET;
        }
        if (ending.equals("orc") || (binary && start.startsWith("ORC"))) {
            return ORC;
        }
        if (ending.equals("avro") || start.startsWith("Obj\u0001")) {
            return AVRO;
        }
        boolean packed = packing(file).isPresent();
        if (binary && !packed) {
            return BYTES;
        }
        Format whole = file.size() <= StoredFile.MOST_READ_WHOLE ? DOCUMENT : BYTES;
        return switch (ending) {
            case "csv", "tsv" -> CSV;
            case "jsonl", "ndjson" -> JSON;
            case "json" -> !parts.isOneFile() || packed || isJsonLines(start) ? JSON : whole;
            case "yaml", "yml", "toml", "ini", "xml", "html", "svg", "sql", "md" -> parts.isOneFile() ? whole : LINES;
            default -> LINES;
        };
    }

    private static boolean isJsonLines(String start) {
        String first = start.lines().findFirst().orElse("").strip();
        return first.startsWith("{") && first.endsWith("}");
    }

    /** The codec of a text file, which its name tells. */
    static Optional<String> packing(StoredFile file) {
        return Optional.of(PACKED.matcher(file.name())).filter(Matcher::find).map(found -> found.group(1));
    }

    boolean isTyped() {
        return this == PARQUET || this == ORC || this == AVRO;
    }

    String source() {
        return name().toLowerCase(Locale.ROOT);
    }

    String title() {
        return title;
    }
}
