package io.sparkassay.runtime.resolve;

import io.sparkassay.config.Progress;
import java.util.concurrent.TimeUnit;
import org.eclipse.aether.transfer.AbstractTransferListener;
import org.eclipse.aether.transfer.TransferEvent;

/** A line every few seconds while Maven downloads. */
final class DownloadProgress extends AbstractTransferListener {
    private static final long INTERVAL = TimeUnit.SECONDS.toNanos(4);

    private long lastLine = System.nanoTime();
    private long totalBytes;

    @Override
    public synchronized void transferProgressed(TransferEvent event) {
        totalBytes += event.getDataLength();
        if (System.nanoTime() - lastLine < INTERVAL) {
            return;
        }
        lastLine = System.nanoTime();
        String path = event.getResource().getResourceName();
        long length = event.getResource().getContentLength();
        String share = length > 0 ? " " + 100 * event.getTransferredBytes() / length + "%" : "";
        Progress.say("Downloading " + path.substring(path.lastIndexOf('/') + 1) + share + " (" + totalBytes / 1_000_000
                + " MB so far)");
    }
}
