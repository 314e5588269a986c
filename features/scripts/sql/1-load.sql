SET spark.sql.shuffle.partitions=4;

CREATE TEMPORARY VIEW so_far AS
SELECT * FROM transactions WHERE to_date(made_at) <= DATE'${run_date}';

CREATE TABLE ${mart}.spending USING parquet AS
SELECT customer_id, category, sum(amount) AS spent, current_timestamp() AS loaded_at
FROM so_far
GROUP BY customer_id, category;
