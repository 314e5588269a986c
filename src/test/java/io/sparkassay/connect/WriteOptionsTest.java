package io.sparkassay.connect;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;

class WriteOptionsTest {
    @Test
    void optionsAreReadInEverySpelling() {
        assertThat(
                        WriteOptions.in(
                                "INSERT OVERWRITE DIRECTORY 'o' USING csv"
                                        + " OPTIONS (header true, 'sep' = ',', escape '\"', a.b = 1.5, lineSep '\\r\\n') SELECT options(1)"))
                .isEqualTo(Map.of("header", "true", "sep", ",", "escape", "\"", "a.b", "1.5", "lineSep", "\r\n"));
        assertThat(WriteOptions.in("INSERT OVERWRITE DIRECTORY 'o' USING csv SELECT 'OPTIONS (a 1)'"))
                .isEmpty();
    }
}
