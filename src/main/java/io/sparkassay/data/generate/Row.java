package io.sparkassay.data.generate;

import java.util.Map;

/**
 * A generated row.
 *
 * @param table the view that stands for its table
 * @param cells by column, from 0. The columns that the query does not use are left out
 */
public record Row(String table, Map<Integer, Object> cells) {}
