package io.sparkassay.verdict;

import io.sparkassay.config.Secrets;
import org.opentest4j.TestAbortedException;

/** What is thrown to make Cucumber and JUnit agree with an {@link Ending}. It is the verdict, and no evidence for one. */
public interface Announcement {
    static void make(Ending ending) {
        if (ending.status().isRed()) {
            throw new Failure(ending.message());
        }
        if (ending.status() == Status.SKIPPED) {
            throw new Skip(ending.message());
        }
    }

    /** Fails the scenario. */
    final class Failure extends AssertionError implements Announcement {
        private static final long serialVersionUID = 1L;

        private Failure(String message) {
            super(Secrets.hide(message));
        }
    }

    /** Skips the scenario. */
    final class Skip extends TestAbortedException implements Announcement {
        private static final long serialVersionUID = 1L;

        private Skip(String message) {
            super(Secrets.hide(message));
        }
    }
}
