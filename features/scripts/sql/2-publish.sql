CREATE TABLE ${mart}.categories (category STRING, customers BIGINT, day STRING) USING parquet PARTITIONED BY (day);

INSERT OVERWRITE TABLE ${mart}.categories
SELECT category, count(*), :run_date FROM ${mart}.spending GROUP BY category;

INSERT OVERWRITE DIRECTORY '${exports}/categories' USING csv OPTIONS (header true)
SELECT * FROM ${mart}.categories;
