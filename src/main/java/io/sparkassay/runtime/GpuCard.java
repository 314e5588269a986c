package io.sparkassay.runtime;

import io.sparkassay.config.ProbeSettings;
import io.sparkassay.config.Run;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;

/**
 * A GPU of this machine, as nvidia-smi describes it.
 *
 * @param architecture its compute capability times ten, or 0 if the driver does not say
 * @param partitioned it is in MIG mode, so the memory is that of all its instances
 */
public record GpuCard(
        String index,
        String uuid,
        String name,
        String driver,
        int architecture,
        long totalBytes,
        long freeBytes,
        boolean partitioned) {
    private static final List<String> FIELDS = List.of(
            "index",
            "uuid",
            "name",
            "driver_version",
            "compute_cap",
            "memory.total",
            "memory.free",
            "mig.mode.current");
    private static final int MEBIBYTE_BITS = 20;

    /** The cards that CUDA may use, as they were when the run first asked. Empty if nvidia-smi does not tell. */
    public static List<GpuCard> onThisMachine(Run run) {
        ProbeSettings.NvidiaSmi smi = run.settings().probes().nvidiaSmi();
        return List.of(run.memo().get(GpuCard[].class, "here", () -> {
            // A probe command with a prefix runs on another machine, so this machine's nvidia-smi is asked instead.
            String csv = Programs.find(smi.prefix().isEmpty() ? smi.command() : "nvidia-smi")
                    .map(GpuCard::ask)
                    .orElse("");
            return visible(parse(csv), System.getenv("CUDA_VISIBLE_DEVICES")).toArray(GpuCard[]::new);
        }));
    }

    private static String ask(Path nvidiaSmi) {
        try {
            return Programs.run(nvidiaSmi, "--query-gpu=" + String.join(",", FIELDS), "--format=csv")
                    .text();
        } catch (IOException e) {
            return "";
        }
    }

    /** The output of {@code --query-gpu --format=csv}, with at least our fields, in any order. */
    public static List<GpuCard> parse(String csv) {
        List<List<String>> rows = csv.lines()
                .map(line -> Stream.of(line.split(",", -1)).map(String::strip).toList())
                .toList();
        List<String> header = rows.stream()
                .limit(1)
                .flatMap(List::stream)
                .map(name -> name.replaceFirst(" \\[.*", ""))
                .toList();
        if (!header.containsAll(FIELDS)) {
            return List.of();
        }
        return rows.stream()
                .skip(1)
                .filter(row -> row.size() == header.size())
                .map(row -> {
                    UnaryOperator<String> cell = name -> row.get(header.indexOf(name));
                    return new GpuCard(
                            cell.apply("index"),
                            cell.apply("uuid"),
                            cell.apply("name"),
                            cell.apply("driver_version"),
                            (int) digits(cell.apply("compute_cap")),
                            digits(cell.apply("memory.total")) << MEBIBYTE_BITS,
                            digits(cell.apply("memory.free")) << MEBIBYTE_BITS,
                            cell.apply("mig.mode.current").equals("Enabled"));
                })
                .toList();
    }

    /** The cards that CUDA_VISIBLE_DEVICES names, up to the first name that no card has, such as a MIG instance's. */
    static List<GpuCard> visible(List<GpuCard> cards, @Nullable String visibleDevices) {
        return visibleDevices == null
                ? cards
                : namesIn(visibleDevices).stream()
                        .map(name -> cards.stream()
                                .filter(card -> card.index.equals(name) || card.uuid.startsWith(name))
                                .findFirst())
                        .takeWhile(Optional::isPresent)
                        .map(Optional::orElseThrow)
                        .toList();
    }

    public static List<String> namesIn(String visibleDevices) {
        return Stream.of(visibleDevices.split(",", -1))
                .map(String::strip)
                .takeWhile(name -> !name.isEmpty() && !name.startsWith("-"))
                .toList();
    }

    /** The driver's major version, such as 590 for 590.48.01. */
    public int driverBranch() {
        return (int) digits(driver.replaceFirst("\\..*", ""));
    }

    /** Whether nvidia-smi gave the memory that one process can have. */
    public boolean showsItsMemory() {
        return totalBytes > 0 && !partitioned;
    }

    private static long digits(String cell) {
        return NumberUtils.toLong(cell.replaceAll("\\D", ""));
    }
}
