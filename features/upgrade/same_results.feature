@upgrade @slow
Feature: The upgrade workloads give the same results on Spark 3.5.7 and 4.1.1
  A quick check on small tables. It makes no claim about speed, so a busy machine cannot fail it.

  Background:
    Given the reference is Spark 3.5.7
    And the candidate is Spark 4.1.1
    And the customers, transactions and events at scale factor 0.004

  Scenario Outline: The <workload> workload
    When both run the "<workload>" workload
    Then the results match

    Examples:
      | workload    |
      | scan        |
      | aggregation |
      | join        |
      | window      |

  Scenario Outline: The <workload> workload, which starts each run from the same state
    When both run the "<workload>" workload
    And the candidate runs the "<workload>" workload
    Then the results match

    Examples:
      | workload  |
      | etl       |
      | ingestion |

  @long
  Scenario: The merge workload, which starts each run from the same state
    It starts two more servers, with Delta Lake.

    Given Delta Lake
    And both have the settings:
      | spark.databricks.delta.snapshotPartitions | 2 |
    When both run the "merge" workload
    And the candidate runs the "merge" workload
    Then the results match
