package io.sparkassay.guard;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.InvocationTargetException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** Runs another main class, and ends it with its descendants once nobody holds the other end. */
public final class Leash {
    /** A file that runs touch while they use a kept server. Without it, the leash is the pipe on standard input. */
    public static final String LEASE = "sparkassay.lease";

    public static final String IDLE_MILLIS = "sparkassay.idleMillis";

    /** An environment variable that an application hands down, by which its orphans are known. */
    public static final String FAMILY = "ASSAY_APPLICATION";

    /** Opens the account of an error that ended the main class. */
    public static final String UNCAUGHT = "Exception in thread \"main\" ";

    private Leash() {}

    public static void main(String[] args) throws Throwable {
        Thread watcher = new Thread(Leash::watch, "assay-leash");
        watcher.setDaemon(true);
        watcher.start();
        try {
            Class.forName(args[0]).getMethod("main", String[].class).invoke(null, (Object)
                    Arrays.copyOfRange(args, 1, args.length));
        } catch (InvocationTargetException e) {
            System.err.print(UNCAUGHT);
            Objects.requireNonNullElse(e.getCause(), e).printStackTrace();
            // An orderly exit runs Spark's shutdown hooks, which finish an application's event log.
            if (System.getenv(FAMILY) != null) {
                System.exit(1);
            }
            end(1);
        }
    }

    private static void watch() {
        try {
            String lease = System.getProperty(LEASE);
            if (lease == null) {
                // The system closes the pipe however the parent ends, kill -9 included.
                System.in.transferTo(OutputStream.nullOutputStream());
            } else {
                while (System.currentTimeMillis() - new File(lease).lastModified() < Long.getLong(IDLE_MILLIS)) {
                    Thread.sleep(1000);
                }
            }
            end(0);
        } catch (IOException | InterruptedException e) {
            end(1);
        }
    }

    private static void end(int status) {
        List<ProcessHandle> descendants = ProcessHandle.current().descendants().toList();
        descendants.forEach(ProcessHandle::destroyForcibly);
        String family = System.getenv(FAMILY);
        if (family != null) {
            endFamily(family);
        }
        Runtime.getRuntime().halt(status);
    }

    /** Ends the other processes of an application, also those whose parent has gone. Only Linux shows them. */
    public static void endFamily(String family) {
        ProcessHandle.allProcesses()
                .filter(process -> !process.equals(ProcessHandle.current()) && isOf(family, process))
                .forEach(ProcessHandle::destroyForcibly);
    }

    private static boolean isOf(String family, ProcessHandle process) {
        try {
            byte[] environment = Files.readAllBytes(Path.of("/proc", String.valueOf(process.pid()), "environ"));
            return ("\0" + new String(environment, StandardCharsets.ISO_8859_1))
                    .contains("\0" + FAMILY + "=" + family + "\0");
        } catch (IOException goneOrAnothers) {
            return false;
        }
    }
}
