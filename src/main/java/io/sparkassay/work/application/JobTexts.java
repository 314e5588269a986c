package io.sparkassay.work.application;

import io.sparkassay.compare.text.Transcript;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.Secrets;
import io.sparkassay.guard.shadow.Address;
import io.sparkassay.guard.shadow.Changes;
import io.sparkassay.runtime.process.Submitted;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the text that an application printed, logged and wrote. */
final class JobTexts {
    private static final int MOST_PRINTED_BYTES = 16 << 20;
    private static final int LARGEST_SIDE_FILE_BYTES = 1 << 20;
    private static final int MOST_SIDE_FILES = 50;

    /** The loggers of Spark, of its plugins and of the libraries that they carry. Any other is the job's own. */
    private static final Pattern OF_A_LIBRARY =
            Pattern.compile("(org\\.(apache|sparkproject|eclipse|datanucleus|glassfish"
                    + "|xerial)|com\\.(nvidia|amazonaws|azure|google|microsoft|zaxxer|jolbox|github\\.fommil)|ai\\.rapids"
                    + "|io\\.(delta|netty|grpc|unitycatalog)|software\\.amazon|dev\\.ludovic|shaded|breeze|py4j|hive|Hive"
                    + "|DataNucleus|SecurityLogger)\\b.*");

    private JobTexts() {}

    /** Its standard output, and then what it gave to loggers of its own. */
    static Transcript printed(Submitted process, Transcript.Origin origin) {
        Stream<String> logged = start(process.loggersLog())
                .lines()
                .filter(line -> !OF_A_LIBRARY.matcher(line).matches());
        return new Transcript(
                Stream.concat(start(process.printed()).lines(), logged).toList(),
                Stream.of(process.printed(), process.loggersLog())
                        .allMatch(file -> file.toFile().length() <= MOST_PRINTED_BYTES),
                origin);
    }

    /** The lines of each of these outputs that is one small file of text. */
    static Map<String, List<String>> sideFiles(Changes changes, Set<String> outputs) {
        Address here = Address.of(Path.of("").toAbsolutePath());
        Map<String, List<String>> files = new TreeMap<>();
        changes.written().forEach((file, bytes) -> {
            String name = file.isIn(here) ? here.path().relativize(file.path()).toString() : file.toString();
            if (outputs.contains(name)
                    && files.size() < MOST_SIDE_FILES
                    && bytes.isLocal()
                    && bytes.path().toFile().length() <= LARGEST_SIDE_FILE_BYTES) {
                String text = start(bytes.path());
                if (!text.contains("\0")) {
                    files.put(name, text.lines().toList());
                }
            }
        });
        return files;
    }

    private static String start(Path file) {
        if (!Files.isRegularFile(file)) {
            return "";
        }
        try (InputStream in = Files.newInputStream(file)) {
            return Secrets.hide(new String(in.readNBytes(MOST_PRINTED_BYTES), StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw AssayException.infrastructure("Cannot read " + file, e);
        }
    }
}
