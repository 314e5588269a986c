package io.sparkassay.scenario.edge;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TableNamesTest {
    @Test
    void aQualifiedTableIsRenamedAndAStringIsNot() {
        assertThat(TableNames.renamed(
                        "SELECT shop.orders.id, 'shop.orders' FROM Shop.`orders`", "shop.orders", "orders"))
                .isEqualTo("SELECT `orders`.id, 'shop.orders' FROM `orders`");
    }

    @Test
    void aTableIsFoundInsideAWithQueryOfItsOwnName() {
        assertThat(TableNames.readBy("WITH orders AS (SELECT * FROM orders), b AS (SELECT 1) SELECT * FROM orders, b"))
                .containsExactly("orders");
    }

    @Test
    void onlyTheLastLimitIsTakenOff() {
        assertThat(new Reading("SELECT * FROM (SELECT 1 LIMIT 2) ORDER BY 1 LIMIT 5", List.of(), Map.of())
                        .unlimited()
                        .query())
                .isEqualTo("SELECT * FROM (SELECT 1 LIMIT 2) ORDER BY 1");
    }
}
