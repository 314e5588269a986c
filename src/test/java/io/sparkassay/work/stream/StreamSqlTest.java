package io.sparkassay.work.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StreamSqlTest {
    private static final String CLAUSE = "WATERMARK tpep_pickup_datetime DELAY OF INTERVAL ";

    @ParameterizedTest
    @ValueSource(strings = {"5 minutes", "'5' minutes", "'5 minutes'", "5\n  minutes"})
    void theWatermarkIsTakenOutOfTheQuery(String interval) {
        StreamSql sql = StreamSql.parse("SELECT 'it''s' FROM events " + CLAUSE + interval + " e WHERE x = 'y';");

        assertThat(sql.query()).isEqualTo("SELECT 'it''s' FROM events e WHERE x = 'y'");
        assertThat(sql.watermarkDelay()).isEqualTo("5 minutes");
    }

    @Test
    void aClauseInACommentOrAStringIsNoWatermark() {
        String text = "SELECT 'events " + CLAUSE + "1 HOUR' AS watermark -- events " + CLAUSE + "1 DAY\nFROM events";

        assertThat(StreamSql.parse(text)).isEqualTo(new StreamSql(text, text, null));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "events WATERMARK other DELAY OF INTERVAL 1 HOUR",
                "events WATERMARK 5 MINUTES",
                "events e " + CLAUSE + "1 HOUR",
                "events " + CLAUSE + "1 HOUR 30 MINUTES",
                "zones " + CLAUSE + "1 HOUR"
            })
    void anotherFormIsRefusedWithTheRightOne(String from) {
        assertThatThrownBy(() -> StreamSql.parse("SELECT * FROM " + from))
                .hasMessageContaining("FROM events " + CLAUSE + "10 MINUTES");
    }

    @Test
    void twoDifferentDelaysAreRefused() {
        assertThatThrownBy(() ->
                        StreamSql.parse("SELECT * FROM events " + CLAUSE + "1 HOUR a, events " + CLAUSE + "2 HOURS b"))
                .hasMessageContaining("one watermark");
    }
}
