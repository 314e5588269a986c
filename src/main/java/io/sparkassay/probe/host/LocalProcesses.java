package io.sparkassay.probe.host;

import io.sparkassay.config.AssayException;
import io.sparkassay.probe.Ticker;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import oshi.software.os.OSProcess;

/** Spark's processes on this machine, and the executors that they start. */
public final class LocalProcesses implements HostSource {
    /** Looking for children walks the whole process table, which costs more than a sample. */
    private static final double SEARCH_SECONDS = 3;

    static final String ENDED = "Spark's processes have ended";
    private static final double MILLIS = 1000;
    private static final Pattern EXECUTOR = Pattern.compile("--executor-id (\\S+)");

    private final List<Long> roots;
    private final Map<Long, Watched> watched = new LinkedHashMap<>();
    private double nextSearch;

    private record Watched(
            String name, OSProcess process, @Nullable JvmCounters jvm) {}

    public LocalProcesses(List<Long> processIds) {
        roots = List.copyOf(processIds);
    }

    @Override
    public String method() {
        return "OSHI and the JVM's own counters";
    }

    @Override
    public boolean givesPeaksOnly() {
        return false;
    }

    @Override
    public Map<String, Map<HostMetric, Double>> read() {
        if (Ticker.now() >= nextSearch) {
            roots.forEach(root -> ProcessHandle.of(root).ifPresent(this::search));
            nextSearch = Ticker.now() + SEARCH_SECONDS;
        }
        // A process that has ended stays listed, with no memory, until its parent notices.
        watched.values()
                .removeIf(each ->
                        !each.process().updateAttributes() || each.process().getResidentMemory() == 0);
        if (watched.isEmpty()) {
            throw AssayException.infrastructure(ENDED);
        }
        Map<String, Map<HostMetric, Double>> figures = new LinkedHashMap<>();
        watched.values().forEach(each -> figures.put(each.name(), figuresOf(each)));
        return figures;
    }

    private void search(ProcessHandle root) {
        watch(root.pid(), true);
        root.descendants().forEach(child -> watch(child.pid(), false));
    }

    /** Of the children only JVMs count. The shell commands that Hadoop forks would repeat their parent's memory. */
    private void watch(long pid, boolean root) {
        Watched known = watched.get(pid);
        if (known != null && known.jvm() != null) {
            return;
        }
        // A JVM that was still starting has its counters, and so its name, at a later search.
        Optional<JvmCounters> jvm = JvmCounters.of(pid);
        if (known != null && jvm.isEmpty()) {
            return;
        }
        OSProcess process = root || jvm.isPresent() ? Machine.system().getProcess((int) pid) : null;
        if (process != null) {
            String role = jvm.map(counters -> roleOf(counters.command())).orElse(process.getName());
            boolean taken =
                    watched.values().stream().anyMatch(each -> each.name().equals(role));
            watched.put(pid, new Watched(taken ? role + " (process " + pid + ")" : role, process, jvm.orElse(null)));
        }
    }

    private static String roleOf(String command) {
        Matcher executor = EXECUTOR.matcher(command);
        if (executor.find()) {
            return "executor " + executor.group(1);
        }
        if (command.contains("deploy.worker.Worker")) {
            return "worker";
        }
        return command.contains("deploy.master.Master") ? "master" : "driver";
    }

    private static Map<HostMetric, Double> figuresOf(Watched each) {
        OSProcess process = each.process();
        Map<HostMetric, Double> figures = new EnumMap<>(HostMetric.class);
        figures.put(HostMetric.CPU, (process.getUserTime() + process.getKernelTime()) / MILLIS);
        figures.put(HostMetric.RESIDENT, (double) process.getResidentMemory());
        // OSHI gives zeros where the system keeps no account, and every JVM has written something.
        if (process.getBytesRead() + process.getBytesWritten() > 0) {
            figures.put(HostMetric.DISK_READ, (double) process.getBytesRead());
            figures.put(HostMetric.DISK_WRITTEN, (double) process.getBytesWritten());
        }
        Optional.ofNullable(each.jvm()).flatMap(JvmCounters::read).ifPresent(jvm -> {
            figures.put(HostMetric.HEAP, jvm.heapBytes());
            figures.put(HostMetric.GC, jvm.gcSeconds());
        });
        return figures;
    }
}
