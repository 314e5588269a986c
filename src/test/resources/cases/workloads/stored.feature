Feature: Tables, folders and shadows are judged in one way

  @fails @names-out_days
  Scenario: Partition folders are named for another day
    Given Spark 4.1.1
    And the candidate has the settings:
      | spark.sql.session.timeZone | Asia/Tokyo |
    When both run the job:
      """
      CREATE TABLE out_days USING parquet PARTITIONED BY (day) AS SELECT 1 AS id, timestamp_seconds(1700000000) AS day
      """
    Then the outputs match

  @fails @names-paid
  Scenario: A JSON table's times are nine hours apart
    Given Spark 4.1.1
    And the candidate has the settings:
      | spark.sql.session.timeZone | Asia/Tokyo |
    When both run the job:
      """
      CREATE TABLE out_json USING json OPTIONS (timestampFormat 'yyyy-MM-dd HH:mm') AS SELECT timestamp_seconds(0) AS paid
      """
    Then the outputs match

  @fails @names-code
  Scenario: A CHAR column is stored without its padding
    Given Spark 4.1.1
    And the candidate has the settings:
      | spark.sql.legacy.charVarcharAsString | true |
    When both run the job:
      """
      CREATE TABLE out_char (code CHAR(5)) USING parquet;
      INSERT INTO out_char VALUES ('a')
      """
    Then the outputs match

  @fails @names-TIMESTAMP_NTZ
  Scenario: A CSV table has the same text under another type
    Given Spark 4.1.1
    And the candidate has the settings:
      | spark.sql.timestampType | TIMESTAMP_NTZ |
    When both run the job:
      """
      CREATE TABLE out_typed USING csv AS SELECT 1 AS id, CAST(NULL AS TIMESTAMP) AS at
      """
    Then the outputs match

  @passes
  Scenario: A tolerance and an ignored column serve text without a header
    Given Spark 4.1.1
    And the candidate has the settings:
      | spark.sql.session.timeZone | Asia/Tokyo |
    And the column "at" is ignored
    When both run the job:
      """
      INSERT OVERWRITE DIRECTORY '${output}/c' USING csv SELECT 1000D + hour(timestamp_seconds(0)) AS fare, current_timestamp() AS at;
      CREATE TABLE out_fares USING json AS SELECT 1000D + hour(timestamp_seconds(0)) AS fare, current_timestamp() AS at
      """
    Then the outputs match within 1%

  @passes
  Scenario: Floats in text have the usual tolerance
    Given Spark 4.1.1
    And the candidate has the settings:
      | spark.sql.session.timeZone | Asia/Tokyo |
    When both run the job:
      """
      INSERT OVERWRITE DIRECTORY '${output}/c' USING csv SELECT 1D + hour(timestamp_seconds(0)) * 1E-14 AS fare
      """
    Then the outputs match

  @fails @names-price
  Scenario: Decimals in text have none
    Given Spark 4.1.1
    And the candidate has the settings:
      | spark.sql.session.timeZone | Asia/Tokyo |
    When both run the job:
      """
      INSERT OVERWRITE DIRECTORY '${output}/c' USING csv SELECT 1 + hour(timestamp_seconds(0)) * 0.00000000000001 AS price
      """
    Then the outputs match

  @passes @caveat @names-zstd
  Scenario: ORC's default codec changes with the release
    Given the reference is Spark 3.5.7
    And the candidate is Spark 4.1.1
    When both run the job:
      """
      CREATE TABLE out_orc USING orc AS SELECT 1 AS id
      """
    Then the outputs match

  @not-wrong-results @names-sort_array
  Scenario: A set from a view is inserted under another name
    Given the reference is Spark 3.5.7
    And the candidate is Spark 4.1.1
    When both run the job:
      """
      CREATE TEMPORARY VIEW sets AS SELECT collect_set(id) FROM range(0, 10, 2, 1);
      CREATE TABLE out_sets (items ARRAY<BIGINT>) USING parquet;
      INSERT INTO out_sets SELECT * FROM sets
      """
    Then the outputs match

  @fails @names-hours
  Scenario: A set excuses no other array
    Given Spark 4.1.1
    And the candidate has the settings:
      | spark.sql.session.timeZone | Asia/Tokyo |
    When both run the job:
      """
      CREATE TABLE out_hours USING parquet AS
      SELECT collect_set(id) AS items, array(hour(timestamp_seconds(0)), 9 - hour(timestamp_seconds(0))) AS hours FROM range(1)
      """
    Then the outputs match

  @not-wrong-results @names-collect_set
  Scenario: An application writes a set as JSON
    Given the reference is Spark 3.5.7
    And the candidate is Spark 4.1.1
    When both submit "jobs/tags.py ${output}"
    Then the outputs match

  @passes @names-12.
  Scenario: An application saves CSV in its shadow, a Delta table and a pipeline
    Given the reference is Spark 3.5.7
    And the candidate is Spark 4.1.1
    And Delta Lake
    When both submit "jobs/exports.py ${output}"
    Then the outputs match

  @fails @names-candidate
  Scenario: An Iceberg table has no hint of its version
    Given Spark 4.1.1
    And the candidate has the settings:
      | spark.sql.session.timeZone | Asia/Tokyo |
    And Iceberg
    When both submit "jobs/served.py ${output}"
    Then the outputs match

  @passes @caveat @names-sparse
  Scenario: An application writes the same ML vectors, of which Spark 3.5 makes one sparse
    Given the reference is Spark 3.5.7
    And the candidate is Spark 4.1.1
    When both submit "jobs/features.py ${output}"
    Then the outputs match

  @fails @names-features
  Scenario: An application writes other ML vectors
    Given Spark 4.1.1
    And the candidate has the settings:
      | spark.sql.session.timeZone | Asia/Tokyo |
    When both submit "jobs/features.py ${output}"
    Then the outputs match
