package io.sparkassay.stored;

import io.sparkassay.config.AssayException;
import io.sparkassay.connect.Session;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;

/** What files say of their own codec and physical types. No row is read. */
final class Footers {
    private static final int MOST_FILES = 200;
    private static final int LONGEST_FOOTER = 64 << 20;
    private static final String CODEC = "codec";
    private static final String NO_CODEC = "uncompressed";
    private static final List<String> ORC_CODECS = List.of(NO_CODEC, "zlib", "snappy", "lzo", "lz4", "zstd", "brotli");
    private static final Pattern AVRO_CODEC =
            Pattern.compile("(?s)avro\\.codec.(null|deflate|snappy|bzip2|xz|zstandard)");

    /** The length of a Parquet footer, and the magic number. */
    private static final int TRAILER = 8;

    private final Session session;
    private final Map<String, Set<String>> facts = new LinkedHashMap<>();

    private Footers(Session session) {
        this.session = session;
    }

    /** Adds to the storage, and returns it. */
    static Storage describe(Listing parts, Format format, Session session, Storage storage) {
        Footers footers = new Footers(session);
        for (StoredFile file : format.isTyped() ? toOpen(parts) : parts.files()) {
            switch (format) {
                case PARQUET -> footers.parquet(file);
                case ORC -> footers.orc(file);
                case AVRO -> footers.avro(file);
                default -> footers.add(CODEC, Format.packing(file).orElse(NO_CODEC));
            }
        }
        footers.facts.forEach((fact, values) -> storage.with(fact, String.join(" and ", values)));
        return storage;
    }

    /** An even spread of this machine's files. A server has to read a file whole, so it is asked for one. */
    private static List<StoredFile> toOpen(Listing parts) {
        List<StoredFile> all =
                parts.files().stream().filter(StoredFile::canBeOpened).toList();
        if (all.stream().anyMatch(file -> file.bytes() == null)) {
            return all.stream().max(Comparator.comparingLong(StoredFile::size)).stream()
                    .toList();
        }
        int count = Math.min(all.size(), MOST_FILES);
        return IntStream.range(0, count)
                .mapToObj(i -> all.get((int) ((long) i * all.size() / count)))
                .toList();
    }

    private void add(String fact, String value) {
        facts.computeIfAbsent(fact, unused -> new TreeSet<>()).add(value);
    }

    private void parquet(StoredFile file) {
        byte[] trailer = file.tail(session, TRAILER);
        // An encrypted footer has another magic number, and a file that is no Parquet fails when its rows are read.
        if (!new String(trailer, StandardCharsets.ISO_8859_1).matches("(?s).{4}PAR1")) {
            return;
        }
        int length = ByteBuffer.wrap(trailer).order(ByteOrder.LITTLE_ENDIAN).getInt();
        FileMetaData footer;
        try {
            if (length < 0 || length > LONGEST_FOOTER) {
                throw new IOException("it is longer than the limit of 64 MB");
            }
            footer = Util.readFileMetaData(new ByteArrayInputStream(file.tail(session, length + TRAILER)));
        } catch (IOException e) {
            throw AssayException.badInput("Cannot read the footer of " + file.path() + ": " + e.getMessage());
        }
        footer.getRow_groups().stream()
                .flatMap(group -> group.getColumns().stream())
                .map(chunk -> chunk.getMeta_data())
                .filter(Objects::nonNull)
                .forEach(chunk -> {
                    add(CODEC, chunk.getCodec().name().toLowerCase(Locale.ROOT));
                    if (chunk.isSetEncoding_stats()) {
                        boolean second = chunk.getEncoding_stats().stream()
                                .anyMatch(pages -> pages.getPage_type() == PageType.DATA_PAGE_V2);
                        add("version of the data pages", second ? "2" : "1");
                    }
                });
        Iterator<SchemaElement> elements = footer.getSchemaIterator();
        for (int columns = elements.next().getNum_children(); columns > 0; columns--) {
            SchemaElement column = elements.next();
            add("physical type of \"" + column.getName() + "\"", typeOf(column, elements));
        }
        if (footer.isSetKey_value_metadata()) {
            boolean legacy = footer.getKey_value_metadata().stream()
                    .anyMatch(entry -> entry.getKey().matches("org\\.apache\\.spark\\.legacy(DateTime|INT96)"));
            add("calendar", legacy ? "Julian before 1582" : "Gregorian");
        }
    }

    /** The names inside a list or a map are part of its layout, which differs between writers. */
    private static String typeOf(SchemaElement element, Iterator<SchemaElement> following) {
        if (element.isSetType()) {
            LogicalType logical = element.getLogicalType();
            String meaning = element.isSetConverted_type() ? " " + element.getConverted_type() : "";
            if (logical != null && logical.isSetTIMESTAMP()) {
                meaning = " TIMESTAMP_" + logical.getTIMESTAMP().getUnit().getSetField();
            }
            return element.getType() + meaning;
        }
        List<String> parts = new ArrayList<>();
        for (int i = 0; i < element.getNum_children(); i++) {
            SchemaElement part = following.next();
            // Delta's column mapping gives each field a random name.
            parts.add(part.getName().replaceFirst("^col-[\\p{XDigit}-]{36}$", "field") + " " + typeOf(part, following));
        }
        return "(" + String.join(", ", parts) + ")";
    }

    /** The last byte is the length of a protocol buffer, whose first field is a number and whose second is the codec. */
    private void orc(StoredFile file) {
        byte[] tail = file.tail(session, 256);
        int at = tail.length - 1 - Byte.toUnsignedInt(tail[tail.length - 1]);
        if (at < 0 || tail[at] != 0x08) {
            return;
        }
        do {
            at++;
        } while (at < tail.length && tail[at] < 0);
        if (at + 2 < tail.length) {
            int codec = tail[at + 1] == 0x10 ? Byte.toUnsignedInt(tail[at + 2]) : 0;
            add(CODEC, codec < ORC_CODECS.size() ? ORC_CODECS.get(codec) : "number " + codec);
        }
    }

    private void avro(StoredFile file) {
        add(
                CODEC,
                AVRO_CODEC
                        .matcher(new String(file.head(session, 1 << 20), StandardCharsets.ISO_8859_1))
                        .results()
                        .map(found -> found.group(1))
                        .findFirst()
                        .filter(codec -> !codec.equals("null"))
                        .orElse(NO_CODEC));
    }
}
