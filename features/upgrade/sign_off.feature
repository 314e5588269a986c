@upgrade @long
Feature: Sign-off for an upgrade from Spark 3.5.7 to 4.1.1
  Each workload must give the same results on both versions, and is then timed.
  Run it on a quiet machine: ./assay run features/upgrade/sign_off.feature --tags @long

  Background:
    Given the reference is Spark 3.5.7
    And the candidate is Spark 4.1.1
    # After a regression, each tuning setting gets a timing of its own.
    And a time limit of 3600 seconds
    And the customers, transactions and events at scale factor 1

  Scenario Outline: <workload>: <what it does>
    Given these tuning settings to try:
      | spark.sql.ansi.enabled               | false |
      | spark.sql.shuffle.partitions         | 16    |
      | spark.sql.autoBroadcastJoinThreshold | 100MB |
    When both run the "<workload>" workload
    Then the results match
    When both are timed
    Then the candidate is at most 10% slower

    Examples:
      | workload    | what it does                               |
      | scan        | read every column of the transactions      |
      | aggregation | filter, and total by category and month    |
      | join        | total the transactions by kind of customer |
      | window      | keep a running total for each customer     |
      | etl         | build a summary table in three statements  |

  Scenario: ingestion: stream the files that have landed to a table
    This short stream is slower on Spark 4.1.1, unless sessions stop isolating their jars and classes from each other.
    The report shows the regression, and the recommendation says that it needs a setting.

    Given these tuning settings to try:
      | spark.sql.artifact.isolation.enabled | false |
    When both run the "ingestion" workload
    Then the results match
    When both are timed
    Then the candidate is at most 10% slower once tuned

  Scenario: merge: update, insert and delete in a Delta table
    Given Delta Lake
    And these tuning settings to try:
      | spark.sql.ansi.enabled               | false |
      | spark.sql.shuffle.partitions         | 16    |
      | spark.sql.autoBroadcastJoinThreshold | 100MB |
    When both run the "merge" workload
    Then the results match
    When both are timed
    Then the candidate is at most 10% slower
