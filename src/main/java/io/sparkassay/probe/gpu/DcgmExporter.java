package io.sparkassay.probe.gpu;

import io.sparkassay.config.AssayException;
import io.sparkassay.config.ProbeSettings;
import io.sparkassay.probe.Http;
import io.sparkassay.probe.Ticker;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ScheduledExecutorService;

/** Polls the DCGM exporters that the user named. */
final class DcgmExporter {
    private static final String NAME = "the DCGM exporter";

    private DcgmExporter() {}

    static GpuSource start(ProbeSettings settings) {
        ProbeSettings.Dcgm dcgm = settings.dcgm();
        DeviceLog log = new DeviceLog(dcgm.urls());
        Duration limit = Ticker.duration(settings.timeOutSeconds());
        List<ScheduledExecutorService> threads = new ArrayList<>();
        for (String url : dcgm.urls()) {
            ScheduledExecutorService thread = Ticker.thread("dcgm");
            Ticker.repeat(thread, 0, dcgm.seconds(), () -> poll(url, limit, log));
            threads.add(thread);
        }
        Freshness cadence = new Freshness(NAME, dcgm.seconds(), Math.max(dcgm.refreshSeconds(), dcgm.seconds()));
        return new DeviceSource(cadence, log, settings, () -> threads.forEach(ScheduledExecutorService::shutdownNow));
    }

    private static void poll(String url, Duration limit, DeviceLog log) {
        URI page = URI.create(url);
        try {
            List<DeviceSample> samples = DcgmPage.read(Http.get(page, limit), page.getAuthority(), Ticker.now());
            if (samples.isEmpty()) {
                log.fail(url, url + " shows no GPU. The exporter's page is usually /metrics on port 9400");
            } else {
                log.add(url, samples);
            }
        } catch (AssayException e) {
            log.fail(url, String.valueOf(e.getMessage()));
        }
    }
}
