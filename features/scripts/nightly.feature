Feature: A nightly load gives the same tables on a new Spark

  The scripts build on each other, take their day from a variable, and write two tables and an export.

  @slow
  Scenario: The nightly scripts write the same outputs
    Given the reference is Spark 3.5.7
    And the candidate is Spark 4.1.1
    And the customers, transactions and events at scale factor 0.01
    And the variables:
      | run_date | 2024-06-30   |
      | mart     | ${workspace} |
      | exports  | ${output}    |
    And the column "loaded_at" is ignored
    When both run the scripts in "features/scripts/sql"
    Then the outputs match

  @long
  Scenario: Three tables of ten million rows each are compared inside Spark
    Given the reference is Spark 3.5.7
    And the candidate is Spark 4.1.1
    When both run the job:
      """
      CREATE TABLE orders USING parquet AS SELECT id, concat('c', id % 50000) AS customer, id * 0.37D AS amount FROM range(10000000);
      CREATE TABLE taxed USING orc AS SELECT id, CAST(amount * 1.2 AS DECIMAL(12, 2)) AS gross FROM orders;
      CREATE TABLE by_day USING parquet PARTITIONED BY (day) AS SELECT *, id % 7 AS day FROM orders
      """
    Then the outputs match
