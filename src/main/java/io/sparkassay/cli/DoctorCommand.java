package io.sparkassay.cli;

import io.sparkassay.accelerator.Accelerator;
import io.sparkassay.config.AssayException;
import io.sparkassay.config.ByteSize;
import io.sparkassay.config.Folders;
import io.sparkassay.config.Run;
import io.sparkassay.config.Unavailable;
import io.sparkassay.runtime.Gpu;
import io.sparkassay.runtime.GpuCard;
import io.sparkassay.runtime.GpuPlugin;
import io.sparkassay.runtime.Target;
import io.sparkassay.runtime.Version;
import io.sparkassay.runtime.process.Container;
import io.sparkassay.runtime.server.KeptServers;
import io.sparkassay.runtime.server.RemoteServer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "doctor", description = "Reports on Java, GPU, container engine, cache and endpoints, with fixes.")
final class DoctorCommand implements Callable<Integer> {
    private static final long ROOM_FOR_MAIN_JOB = 4L << 30;
    private static final List<String> SPARKS_OF_MAIN_JOB = List.of("4.1.1", "3.5.7");

    @Mixin
    private ConfigOption config = new ConfigOption();

    /** ABSENT limits what can run. PROBLEM stops something that has been asked for. */
    private enum Health {
        OK,
        ABSENT,
        PROBLEM
    }

    private record Line(Health health, String subject, String finding, String fix) {}

    @Override
    public Integer call() {
        Run run = config.run();
        List<Line> lines = new ArrayList<>(List.of(java(), gpu(run)));
        lines.addAll(fitness(run));
        lines.addAll(List.of(containers(run), cache(run)));
        Target.all(run).stream().filter(Target::isRemote).forEach(target -> lines.add(endpoint(target)));
        for (Line line : lines) {
            System.out.printf(Locale.ROOT, "%-8s %-11s %s%n", line.health(), line.subject(), line.finding());
            if (line.health() != Health.OK) {
                System.out.println(" ".repeat(21) + "Fix: " + line.fix());
            }
        }
        return lines.stream().anyMatch(line -> line.health() == Health.PROBLEM) ? Main.FAILED : 0;
    }

    private static Line java() {
        return new Line(
                Runtime.version().feature() == 17 ? Health.OK : Health.PROBLEM,
                "Java",
                Runtime.version() + " in " + System.getProperty("java.home"),
                "Install a JDK 17, the one release that Spark 3.5 and 4 both run on, and point JAVA_HOME at it.");
    }

    private static Line gpu(Run run) {
        Gpu gpu = Gpu.onThisMachine(run);
        return new Line(
                gpu.present() ? Health.OK : Health.ABSENT,
                "GPU",
                gpu.evidence(),
                "Planning works without one. To execute, install the NVIDIA driver, check CUDA_VISIBLE_DEVICES,"
                        + " or add a target with a GPU.");
    }

    /** The first card is the one that a local server takes. */
    private static List<Line> fitness(Run run) {
        if (!Gpu.onThisMachine(run).present()) {
            return List.of();
        }
        List<GpuCard> cards = GpuCard.onThisMachine(run);
        if (cards.isEmpty()) {
            return List.of(new Line(
                    Health.ABSENT,
                    "Driver",
                    "nvidia-smi does not describe the GPU, so it is not checked against the plugin",
                    "None is needed for a MIG instance. Otherwise, update the NVIDIA driver."));
        }
        return Accelerator.allWith(GpuPlugin.class).stream()
                .flatMap(plugin -> SPARKS_OF_MAIN_JOB.stream()
                        .flatMap(spark -> fitness(run, plugin, Version.ofSpark(spark), cards.get(0))))
                .distinct()
                .toList();
    }

    private static Stream<Line> fitness(Run run, GpuPlugin plugin, Version spark, GpuCard card) {
        try {
            return plugin.fitness(run, spark, card).stream()
                    .map(need -> new Line(
                            need.fits() ? Health.OK : Health.PROBLEM, need.subject(), need.finding(), need.fix()));
        } catch (Unavailable | AssayException e) {
            return Stream.of(new Line(
                    Health.PROBLEM,
                    "Plugin",
                    String.valueOf(e.getMessage()),
                    "Make the plugin for Spark " + spark + " reachable through Maven's settings.xml."));
        }
    }

    private static Line containers(Run run) {
        boolean wanted =
                Target.all(run).stream().anyMatch(target -> target.settings().image() != null);
        boolean available = Container.engineAvailable();
        return new Line(
                available ? Health.OK : wanted ? Health.PROBLEM : Health.ABSENT,
                "Containers",
                available ? "an engine answers" : "no engine answers",
                "Only targets with an image need one. Start Docker or Podman, or set DOCKER_HOST.");
    }

    private static Line cache(Run run) {
        Path root = run.cache().root();
        Path existing = root;
        while (!Files.exists(existing) && existing.getParent() != null) {
            existing = existing.getParent();
        }
        long free = existing.toFile().getUsableSpace();
        boolean writable = Files.isDirectory(existing) && Files.isWritable(existing);
        return new Line(
                writable && free >= ROOM_FOR_MAIN_JOB ? Health.OK : Health.PROBLEM,
                "Cache",
                writable
                        ? root + ": " + Folders.list(root.resolve("engines")).size() + " downloads, "
                                + KeptServers.count(run.cache()) + " kept servers, " + new ByteSize(free) + " free"
                        : root + " cannot be written to",
                "Set cache in assay.yaml, or ASSAY_CACHE, to a folder with 4 GB free.");
    }

    private static Line endpoint(Target target) {
        try {
            return new Line(Health.OK, target.name(), RemoteServer.greet(target), "");
        } catch (AssayException e) {
            return new Line(
                    Health.PROBLEM,
                    target.name(),
                    String.valueOf(e.getMessage()),
                    "Check url and tokenEnv under targets." + target.name() + " in assay.yaml.");
        }
    }
}
