package io.sparkassay.config;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import org.apache.commons.lang3.StringUtils;

/** The one place where users' text files are decoded, whichever way they were saved. */
public final class TextFile {
    public static final long MAX_BYTES = 16L << 20;

    /** The one code page that is taken without being named. */
    public static final Charset WESTERN = Charset.forName("windows-1252");

    private static final int BYTE_ORDER_MARK = 0xFEFF;
    private static final int SNIFFED_BYTES = 512;

    private static final List<String> OTHER_CODE_PAGES =
            List.of("windows-31j", "GBK", "Big5", "EUC-KR", "windows-1251", "windows-1250");

    private TextFile() {}

    /** The whole text, with every line end as a line feed. */
    public static String read(Path file) {
        if (!Files.isRegularFile(file)) {
            throw AssayException.badInput(
                    Files.isDirectory(file) ? file + " is a folder, not a file." : "There is no file " + file + ".");
        }
        try {
            if (Files.size(file) > MAX_BYTES) {
                throw AssayException.badInput(file + " is larger than the limit of 16 MiB for a text file.");
            }
            StringWriter text = new StringWriter();
            try (Reader reader = open(file)) {
                reader.transferTo(text);
            }
            if (text.getBuffer().indexOf("\0") >= 0) {
                throw AssayException.badInput(file + " is not text: it holds NUL bytes.");
            }
            return text.toString().replace("\r\n", "\n").replace('\r', '\n');
        } catch (CharacterCodingException e) {
            throw undecodable(file);
        } catch (IOException e) {
            throw AssayException.badInput("Cannot read " + file + ": " + e);
        }
    }

    /** A reader of any size of file, past its byte-order mark. It throws on bytes that do not decode. */
    public static Reader open(Path file) throws IOException {
        return open(file, charsetOf(file, "Save it as UTF-8."));
    }

    /** Opens a file whose encoding is known. */
    public static Reader open(Path file, Charset charset) throws IOException {
        Reader reader = new BufferedReader(new InputStreamReader(bytesOf(file), charset.newDecoder()));
        reader.mark(1);
        if (reader.read() != BYTE_ORDER_MARK) {
            reader.reset();
        }
        return reader;
    }

    public static AssayException undecodable(Path file) {
        return AssayException.badInput(file + " is not whole UTF-8, UTF-16 or Windows-1252 text. Save it as UTF-8.");
    }

    private static InputStream bytesOf(Path file) throws IOException {
        InputStream bytes = Files.newInputStream(file);
        return file.toString().endsWith(".gz") ? new GZIPInputStream(bytes) : bytes;
    }

    /** Where the bytes do not tell, the error ends with the advice. */
    public static Charset charsetOf(Path file, String advice) throws IOException {
        byte[] head;
        try (InputStream in = bytesOf(file)) {
            head = in.readNBytes(SNIFFED_BYTES);
        }
        if (startsWith(head, 0xFF, 0xFE, 0, 0)) {
            return Charset.forName("UTF-32LE");
        }
        if (startsWith(head, 0, 0, 0xFE, 0xFF)) {
            return Charset.forName("UTF-32BE");
        }
        if (startsWith(head, 0xFF, 0xFE) || mostlyZero(head, 1)) {
            return StandardCharsets.UTF_16LE;
        }
        if (startsWith(head, 0xFE, 0xFF) || mostlyZero(head, 0)) {
            return StandardCharsets.UTF_16BE;
        }
        if (new String(head, StandardCharsets.ISO_8859_1).contains("\u001B$B")) {
            // Its bytes are all ASCII, so it would pass for UTF-8.
            return Charset.forName("ISO-2022-JP");
        }
        if (startsWith(head, 0xEF, 0xBB, 0xBF) || isUtf8(file)) {
            return StandardCharsets.UTF_8;
        }
        refuseUnlessWestern(file, advice);
        return WESTERN;
    }

    private static void refuseUnlessWestern(Path file, String advice) throws IOException {
        try (BufferedReader lines =
                new BufferedReader(new InputStreamReader(bytesOf(file), StandardCharsets.ISO_8859_1))) {
            int number = 1;
            for (String line = lines.readLine(); line != null; line = lines.readLine(), number++) {
                byte[] bytes = line.getBytes(StandardCharsets.ISO_8859_1);
                if (!WesternText.isPlausible(new String(bytes, WESTERN))) {
                    throw AssayException.badInput(file + " is not valid UTF-8, and line " + number
                            + " does not look like Windows-1252." + readingsOf(bytes) + " " + advice);
                }
            }
        }
    }

    /** Someone who knows the language sees at once which is right. */
    private static String readingsOf(byte[] line) {
        String readings = OTHER_CODE_PAGES.stream()
                .filter(Charset::isSupported)
                .map(name -> Map.entry(name, new String(line, Charset.forName(name)).replaceFirst("^\\p{ASCII}*", "")))
                .filter(reading -> !reading.getValue().contains("\uFFFD"))
                .map(reading -> "\"" + StringUtils.abbreviate(reading.getValue(), 20) + "\" in " + reading.getKey())
                .collect(Collectors.joining(", "));
        return readings.isEmpty() ? "" : " It has " + readings + ".";
    }

    private static boolean startsWith(byte[] head, int... mark) {
        for (int i = 0; i < mark.length; i++) {
            if (i >= head.length || (head[i] & 0xFF) != mark[i]) {
                return false;
            }
        }
        return true;
    }

    /** UTF-16 without a mark shows as a zero in every other byte of Latin text. */
    private static boolean mostlyZero(byte[] head, int first) {
        int zeros = 0;
        for (int i = first; i < head.length; i += 2) {
            zeros += head[i] == 0 ? 1 : 0;
        }
        return zeros * 4 > head.length;
    }

    private static boolean isUtf8(Path file) throws IOException {
        try (Reader reader = new InputStreamReader(bytesOf(file), StandardCharsets.UTF_8.newDecoder())) {
            reader.transferTo(Writer.nullWriter());
            return true;
        } catch (CharacterCodingException e) {
            return false;
        }
    }
}
