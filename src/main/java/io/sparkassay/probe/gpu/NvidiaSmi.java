package io.sparkassay.probe.gpu;

import io.sparkassay.config.ProbeSettings;
import io.sparkassay.probe.Ticker;
import io.sparkassay.runtime.Programs;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import org.apache.commons.lang3.StringUtils;

/** One looping nvidia-smi process. If we are killed, it ends on its next write to the closed pipe. */
final class NvidiaSmi {
    static final List<String> FIELDS = List.of(
            "timestamp", "index", "uuid", "name", "utilization.gpu", "memory.used", "memory.total", "mig.mode.current");

    private static final String NAME = "nvidia-smi";

    /** The driver measures utilisation over a period of up to one second, depending on the product. */
    private static final double DRIVER_PERIOD_SECONDS = 1;

    private static final int LONGEST_MESSAGE = 300;

    private NvidiaSmi() {}

    static GpuSource start(ProbeSettings settings) {
        return start(settings, FIELDS);
    }

    static GpuSource start(ProbeSettings settings, List<String> fields) {
        ProbeSettings.NvidiaSmi smi = settings.nvidiaSmi();
        List<String> command = new ArrayList<>(smi.prefix());
        command.addAll(List.of(
                smi.command(),
                "--query-gpu=" + String.join(",", fields),
                "--format=csv",
                "--loop-ms=" + Ticker.duration(smi.seconds()).toMillis()));
        Freshness cadence = new Freshness(NAME, smi.seconds(), Math.max(DRIVER_PERIOD_SECONDS, smi.seconds()));
        DeviceLog log = new DeviceLog(List.of(NAME));
        try {
            Process process = Programs.builder(command).start();
            ExecutorService reader = Ticker.thread(NAME);
            reader.execute(() -> follow(process, new NvidiaSmiCsv(fields), log));
            reader.shutdown();
            return new DeviceSource(cadence, log, settings, () -> stop(process.toHandle()));
        } catch (IOException e) {
            String cause = e.getCause() == null ? e.getMessage() : e.getCause().getMessage();
            log.fail(NAME, "\"" + command.get(0) + "\" cannot be run on this machine (" + cause + ")");
            return new DeviceSource(cadence, log, settings, () -> {});
        }
    }

    private static void follow(Process process, NvidiaSmiCsv csv, DeviceLog log) {
        String messages = "";
        try (BufferedReader lines = process.inputReader(StandardCharsets.UTF_8)) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                Optional<DeviceSample> sample = csv.read(line);
                if (sample.isPresent()) {
                    log.add(NAME, List.of(sample.get()));
                    messages = "";
                } else if (!line.contains("timestamp,")) {
                    messages = StringUtils.abbreviate((messages + " " + line).strip(), LONGEST_MESSAGE);
                }
            }
            String said = messages.isEmpty() ? "" : " and said \"" + messages + "\"";
            log.fail(NAME, NAME + " ended with status " + process.waitFor() + said);
        } catch (IOException e) {
            log.fail(NAME, "the output of " + NAME + " broke off: " + e.getMessage());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Through the handle, since {@link Process#destroy} also closes streams and may wait for their reader. */
    private static void stop(ProcessHandle process) {
        List<ProcessHandle> children = process.descendants().toList();
        process.destroyForcibly();
        children.forEach(ProcessHandle::destroyForcibly);
    }
}
