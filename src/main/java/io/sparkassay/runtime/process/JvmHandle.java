package io.sparkassay.runtime.process;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A running JVM, as a process or as a container. */
interface JvmHandle {
    int KILLED_STATUS = 128 + 9;

    boolean isAlive();

    long pid();

    /** The exit status of a JVM that has ended. It is -1 where the system does not tell us. */
    int exitStatus();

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
        public int exitStatus() {
            return child == null ? -1 : child.exitValue();
        }

        @Override
        public void kill() {
            List<ProcessHandle> descendants = handle.descendants().toList();
            handle.destroyForcibly();
            descendants.forEach(ProcessHandle::destroyForcibly);
        }
    }
}
