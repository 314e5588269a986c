package io.sparkassay.work.stream;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class RunningQueryTest {
    @Test
    void sparksFaultInRestartingIsNamed() {
        String ofSpark411 =
                "java.lang.NullPointerException: Cannot invoke \"scala.collection.IterableOps.map(scala.Function1)\""
                        + " because the return value of \"scala.Option.get()\" is null";

        assertThat(RunningQuery.failure(ofSpark411)).contains(ofSpark411, "SPARK-55271", "4.1.3");
        assertThat(RunningQuery.failure("java.lang.NullPointerException: no fare"))
                .isEqualTo("The stream failed: java.lang.NullPointerException: no fare");
    }
}
