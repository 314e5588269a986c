package io.sparkassay.work.application;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkassay.runtime.process.Submitted;
import org.junit.jupiter.api.Test;

class DeathTest {
    private static final Submitted.Exit FAILED = new Submitted.Exit(1, 1);

    @Test
    void aJavaErrorKeepsItsCausesAndLosesItsFrames() {
        String log = """
                26/01/01 00:00:00.000 WARN Earlier: java.io.IOException: got over
                Exception in thread "main" java.lang.RuntimeException: step 2
                \tat Etl.main(Etl.java:9)
                Caused by: org.apache.spark.SparkArithmeticException: [DIVIDE_BY_ZERO] Division by zero.
                \tat a.B.c(B.java:1)
                \t... 3 more
                26/01/01 00:00:01.000 WARN Later: on the way out
                Caused by: java.lang.InterruptedException
                """;

        assertThat(Death.cause(FAILED, log))
                .isEqualTo(
                        "java.lang.RuntimeException: step 2\nCaused by: org.apache.spark.SparkArithmeticException: [DIVIDE_BY_ZERO] Division by zero.");
    }

    @Test
    void thePythonCauseIsThatOfTheInnermostTracebackWithTheJobsOwnLine() {
        String log = """
                Traceback (most recent call last):
                  File "/jobs/etl.py", line 20, in <module>
                    main()
                pyspark.errors.exceptions.captured.PythonException:
                  An exception was thrown from the Python worker. Please see the stack trace below.
                Traceback (most recent call last):
                  File "/jobs/etl.py", line 7, in rate
                    return RATES[code]
                  File "/v/site-packages/pyspark/util.py", line 1, in wrapper
                KeyError: 'XAU'
                """;

        assertThat(Death.cause(FAILED, log)).isEqualTo("KeyError: 'XAU'\n  File \"/jobs/etl.py\", line 7, in rate");
    }

    @Test
    void anExitWithoutAnErrorGivesItsStatusAndLastWords() {
        assertThat(Death.cause(new Submitted.Exit(3, 1), "No input for that day\n"))
                .contains("status 3", "No input for that day");
        assertThat(Death.cause(new Submitted.Exit(137, 1), "")).contains("signal 9");
        assertThat(Death.cause(
                        new Submitted.Exit(3, 1), "Terminating due to java.lang.OutOfMemoryError: Java heap space\n"))
                .endsWith("Java heap space");
    }
}
