package io.sparkassay.accelerator.rapids;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.ByteSize;
import io.sparkassay.runtime.GpuCard;
import io.sparkassay.runtime.GpuPlugin.Fitness;
import io.sparkassay.runtime.Version;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Properties;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * What one jar of the plugin was built for.
 *
 * @param processors as Java names them
 * @param architectures compute capabilities times ten
 */
record RapidsBuild(String name, int cuda, Set<String> processors, SortedSet<Integer> architectures) {
    /** The first NVIDIA driver for each major version of CUDA. A driver also runs what was built for an older CUDA. */
    private static final NavigableMap<Integer, Integer> FIRST_DRIVER = new TreeMap<>(Map.of(11, 450, 12, 525, 13, 580));

    /** CUDA 13 has dropped Volta. */
    private static final int OLDEST_FOR_CUDA_13 = 75;

    private static final Version FIRST_ON_CUDA_12 = Version.parse("25.08.0").orElseThrow();
    private static final Pattern FILE = Pattern.compile(".*-(\\d+\\.\\d+\\.\\d+)(?:-cuda(\\d+))?.*");

    /** The classifiers that suit a machine, the best first. The empty one is the usual jar, which plans anywhere. */
    static List<String> classifiers(List<GpuCard> cards, String processor) {
        boolean cuda13 = !cards.isEmpty()
                && cards.stream().allMatch(card -> newestCuda(card) >= 13 && card.architecture() >= OLDEST_FOR_CUDA_13);
        List<String> both =
                processor.equals("aarch64") ? List.of("cuda13-arm64", "cuda12-arm64") : List.of("cuda13", "");
        return both.subList(cuda13 ? 0 : 1, 2);
    }

    static RapidsBuild of(Path jar) {
        String name = jar.getFileName().toString();
        Matcher file = FILE.matcher(name);
        boolean old = file.matches()
                && Version.parse(file.group(1))
                        .filter(version -> version.compareTo(FIRST_ON_CUDA_12) < 0)
                        .isPresent();
        int cuda = file.matches() && file.group(2) != null ? Integer.parseInt(file.group(2)) : old ? 11 : 12;
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            Set<String> processors = Stream.of("amd64", "aarch64")
                    .filter(each -> zip.getEntry(each + "/Linux/libcudf.so") != null)
                    .collect(Collectors.toSet());
            SortedSet<Integer> architectures = architectures(zip, "cudf-java");
            architectures.retainAll(architectures(zip, "spark-rapids-jni"));
            return new RapidsBuild(name, cuda, processors, architectures);
        } catch (IOException e) {
            throw AssayException.infrastructure(jar + " is damaged; delete it", e);
        }
    }

    private static SortedSet<Integer> architectures(ZipFile jar, String library) throws IOException {
        Properties build = new Properties();
        ZipEntry entry = jar.getEntry(library + "-version-info.properties");
        if (entry != null) {
            build.load(jar.getInputStream(entry));
        }
        return Pattern.compile("\\d+")
                .matcher(build.getProperty("gpu_architectures", ""))
                .results()
                .map(number -> Integer.valueOf(number.group()))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private static int newestCuda(GpuCard card) {
        return FIRST_DRIVER.entrySet().stream()
                .filter(first -> first.getValue() <= card.driverBranch())
                .mapToInt(Map.Entry::getKey)
                .max()
                .orElse(10);
    }

    List<Fitness> fitness(GpuCard card, String processor) {
        return List.of(
                new Fitness(
                        "Processor",
                        processors.contains(processor),
                        name + " is for " + String.join(" and ", processors) + ", and Java runs on " + processor,
                        "Set spark.rapidsClassifier to the build for this machine, such as cuda12-arm64."),
                new Fitness(
                        "Driver",
                        newestCuda(card) >= cuda,
                        card.driver() + " runs up to CUDA " + newestCuda(card) + ", and the jar is for CUDA " + cuda,
                        "Install the NVIDIA driver "
                                + FIRST_DRIVER.floorEntry(Math.max(cuda, 11)).getValue() + " or later."),
                architecture(card),
                memory(card));
    }

    private Fitness architecture(GpuCard card) {
        if (architectures.isEmpty() || card.architecture() == 0) {
            return new Fitness(
                    "Chip", false, "the jar or the driver does not say its compute capability", "Update both.");
        }
        boolean compiled = architectures.stream().anyMatch(each -> each / 10 == card.architecture() / 10);
        boolean fits = card.architecture() >= architectures.first();
        return new Fitness(
                "Chip",
                fits,
                card.name() + " has compute capability " + card.architecture() / 10.0 + ", and the jar has code for "
                        + architectures.first() / 10.0 + " to " + architectures.last() / 10.0
                        + (fits && !compiled ? ", so CUDA must compile it at each start" : ""),
                "Use a newer GPU, or an older release in spark.rapidsVersion.");
    }

    private static Fitness memory(GpuCard card) {
        long least = (long) (card.totalBytes() * RapidsPool.LEAST_SHARE) + RapidsPool.RESERVE;
        if (!card.showsItsMemory()) {
            return new Fitness(
                    "Memory",
                    !card.partitioned(),
                    card.partitioned()
                            ? "the card is split by MIG, and no instance is chosen"
                            : "the driver does not say how much is free",
                    "Set CUDA_VISIBLE_DEVICES to one of the MIG ids that nvidia-smi -L lists.");
        }
        return new Fitness(
                "Memory",
                card.freeBytes() >= least,
                new ByteSize(card.freeBytes()) + " of " + new ByteSize(card.totalBytes())
                        + " is free, and RAPIDS needs " + new ByteSize(least),
                "End the processes that nvidia-smi lists.");
    }
}
