package io.sparkassay.bench;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.github.luben.zstd.ZstdInputStream;
import com.github.luben.zstd.ZstdOutputStream;
import com.sun.management.OperatingSystemMXBean;
import io.sparkassay.config.Folders;
import io.sparkassay.config.Role;
import io.sparkassay.work.eventlog.EventLog;
import io.sparkassay.work.eventlog.LoggedRuns;
import io.sparkassay.work.eventlog.QueryMatch;
import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reading an event log against only unpacking it and tokenising its JSON. Run by bench/event-log. */
public final class EventLogBenchmark {
    private static final int ROUNDS = 5;
    private static final long IDS_A_COPY = 1000;
    private static final Pattern ID = Pattern.compile(
            "(?:\"(?:Job ID|Stage ID|executionId|rootExecutionId)\":|\"spark.sql.execution.id\":\")(\\d+)");
    private static final Pattern OF_WORK =
            Pattern.compile("\\{\"Event\":\"[\\w.]*SparkListener(Job|Stage|Task|SQL|DriverAccum)");

    /** Text, and then an id that each copy of the work shifts, or -1. */
    private record Piece(byte[] text, long id) {}

    private EventLogBenchmark() {}

    /** Takes a plain or zstd log, whose work is repeated under new ids to reach each size. */
    public static void main(String[] arguments) throws IOException {
        Path folder = Files.createTempDirectory("event-log");
        try {
            for (long size : List.of(140_000_000L, 1_400_000_000L)) {
                Path log = folder.resolve("log.zstd");
                measure(log, grow(Path.of(arguments[0]), size, log));
            }
        } finally {
            Folders.delete(folder);
        }
    }

    private static void measure(Path log, long bytes) throws IOException {
        double[] ratios = new double[ROUNDS];
        for (int round = -1; round < ROUNDS; round++) {
            double start = cpuSeconds();
            tokenise(log);
            double between = cpuSeconds();
            EventLog.read(log);
            double end = cpuSeconds();
            System.out.printf(
                    Locale.ROOT,
                    "  %s: tokenised in %.2f s, read in %.2f s of CPU time%n",
                    round < 0 ? "warm-up" : "round",
                    between - start,
                    end - between);
            ratios[Math.max(0, round)] = (end - between) / (between - start);
        }
        LoggedRuns runs = LoggedRuns.read(log.toString());
        long held = heldMegabytes();
        double start = cpuSeconds();
        QueryMatch match = QueryMatch.of(Map.of(Role.CANDIDATE, runs));
        double analysis = cpuSeconds() - start;
        Arrays.sort(ratios);
        System.out.printf(
                Locale.ROOT,
                "%,d MB, %,d queries: ratio %.2f (%.2f to %.2f); %d MB held; %.1f s more and %d MB held to analyse the queries; in a heap of %d MB%n",
                bytes / 1_000_000,
                match.matched().size(),
                ratios[ROUNDS / 2],
                ratios[0],
                ratios[ROUNDS - 1],
                held,
                analysis,
                heldMegabytes(),
                ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getMax() >> 20);
        Reference.reachabilityFence(match);
    }

    private static void tokenise(Path log) throws IOException {
        try (JsonParser parser = new JsonFactory().createParser(new ZstdInputStream(Files.newInputStream(log)))) {
            while (parser.nextToken() != null) {
                parser.skipChildren();
            }
        }
    }

    private static long grow(Path seed, long size, Path log) throws IOException {
        List<Piece> opening = new ArrayList<>();
        List<Piece> work = new ArrayList<>();
        InputStream bytes = Files.newInputStream(seed);
        try (BufferedReader lines = new BufferedReader(new InputStreamReader(
                seed.toString().endsWith(".zstd") ? new ZstdInputStream(bytes) : bytes, StandardCharsets.UTF_8))) {
            lines.lines()
                    .forEach(line -> split(line + "\n", OF_WORK.matcher(line).lookingAt() ? work : opening));
        }
        long copySize = work.stream().mapToLong(piece -> piece.text().length).sum();
        try (OutputStream out =
                new BufferedOutputStream(new ZstdOutputStream(Files.newOutputStream(log), 1), 1 << 16)) {
            long written = write(opening, 0, out);
            for (int copy = 0; written + copySize / 2 < size; copy++) {
                written += write(work, copy, out);
            }
            return written;
        }
    }

    private static void split(String line, List<Piece> pieces) {
        int from = 0;
        for (Matcher id = ID.matcher(line); id.find(); from = id.end()) {
            pieces.add(new Piece(
                    line.substring(from, id.start(1)).getBytes(StandardCharsets.UTF_8), Long.parseLong(id.group(1))));
        }
        pieces.add(new Piece(line.substring(from).getBytes(StandardCharsets.UTF_8), -1));
    }

    private static long write(List<Piece> pieces, int copy, OutputStream out) throws IOException {
        long written = 0;
        for (Piece piece : pieces) {
            byte[] id = (piece.id() < 0 ? "" : String.valueOf(piece.id() + copy * IDS_A_COPY))
                    .getBytes(StandardCharsets.UTF_8);
            out.write(piece.text());
            out.write(id);
            written += piece.text().length + id.length;
        }
        return written;
    }

    private static long heldMegabytes() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() >> 20;
    }

    /** Of the whole process, so that collections count, and a busy machine does not. */
    private static double cpuSeconds() {
        return ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getProcessCpuTime() / 1e9;
    }
}
