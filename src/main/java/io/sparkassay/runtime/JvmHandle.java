package io.sparkassay.runtime;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A running JVM, as a process or as a container. */
interface JvmHandle {
    int KILLED_STATUS = 128 + 9;

    boolean isAlive();

    long pid();

    /** Whether it ended by signal 9. */
    boolean wasKilled();

    void kill();

    /**
     * A process of this machine.
     *
     * @param child held so that the pipe to it stays open; null if an earlier run started it
     */
    record OfProcess(ProcessHandle handle, @Nullable Process child) implements JvmHandle {
        @Override
        public boolean isAlive() {
            return child == null ? handle.isAlive() : child.isAlive();
        }

        @Override
        public long pid() {
            return handle.pid();
        }

        @Override
        public boolean wasKilled() {
            return child != null && child.exitValue() == KILLED_STATUS;
        }

        @Override
        public void kill() {
            List<ProcessHandle> descendants = handle.descendants().toList();
            handle.destroyForcibly();
            descendants.forEach(ProcessHandle::destroyForcibly);
        }
    }
}
