package io.sparkassay.compare.large;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparkassay.compare.Route;
import io.sparkassay.compare.Sessions;
import io.sparkassay.connect.Session;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("spark")
class CachedCopyTest {
    @ParameterizedTest
    @ValueSource(strings = {Sessions.OLD, Sessions.NEW})
    void pagesComeFromOneExecutionAndALostCopyIsAnError(String version) {
        try (Sessions spark = new Sessions()) {
            ResultQuery source = spark.run(
                            version, "SELECT reflect('java.lang.Math', 'random') FROM range(3000)", Route.CRAMPED)
                    .source();
            try (CachedCopy stored = new CachedCopy(source)) {
                stored.fill(source.rows().orderBy("c0"));
                List<List<Object>> paged = new ArrayList<>();
                for (int from = 0; from < 3000; from += 1300) {
                    paged.addAll(source.readAll(stored.page(from, Math.min(from + 1300, 3000))));
                }

                assertThat(paged)
                        .hasSize(3000)
                        .isEqualTo(source.readAll(stored.rows().select("c0")));
                stored.requireIntact();
                Session session = spark.on(version);
                session.execute("UNCACHE TABLE "
                        + session.execute("SHOW VIEWS LIKE 'assay_*'").get(0).getString(1));
                assertThatThrownBy(stored::requireIntact).hasMessageContaining("cache was cleared");
            }
        }
    }
}
