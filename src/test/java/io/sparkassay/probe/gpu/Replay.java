package io.sparkassay.probe.gpu;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;

/** Plays a recording in nvidia-smi's place, as a real child process behind a command prefix. */
public final class Replay {
    private static final DateTimeFormatter TIMESTAMP = DateTimeFormatter.ofPattern("uuuu/MM/dd HH:mm:ss.SSS");

    /** What the process does after it has printed the recording. */
    public enum Then {
        HANG,
        DIE,
        REPEAT
    }

    private Replay() {}

    public static List<String> prefix(Path recording, Then then) {
        try {
            return List.of(
                    // Java would announce these options, in what passes for the output of nvidia-smi.
                    "env",
                    "-u",
                    "JDK_JAVA_OPTIONS",
                    "-u",
                    "JAVA_TOOL_OPTIONS",
                    Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                    "-XX:TieredStopAtLevel=1",
                    "-cp",
                    Path.of(Replay.class
                                    .getProtectionDomain()
                                    .getCodeSource()
                                    .getLocation()
                                    .toURI())
                            .toString(),
                    Replay.class.getName(),
                    recording.toString(),
                    then.name());
        } catch (URISyntaxException e) {
            throw new IllegalStateException(e);
        }
    }

    public static void main(String[] arguments) throws IOException, InterruptedException {
        String call = String.join(" ", List.of(arguments).subList(2, arguments.length));
        if (!call.matches("nvidia-smi --query-gpu=[\\w.,]+ --format=csv --loop-ms=\\d+")) {
            System.out.println("Invalid combination of input arguments: " + call);
            System.exit(2);
        }
        List<String> lines = Files.readAllLines(Path.of(arguments[0]));
        Then then = Then.valueOf(arguments[1]);
        do {
            // A zone far from the test's own, as on a host reached through ssh.
            String now = TIMESTAMP.format(LocalDateTime.now(ZoneOffset.ofHours(13)));
            lines.forEach(line -> System.out.println(then == Then.REPEAT ? line.replaceFirst("^\\d[^,]+", now) : line));
            Thread.sleep(then == Then.HANG ? 120_000 : 100);
        } while (then == Then.REPEAT && !System.out.checkError());
        System.exit(9);
    }
}
