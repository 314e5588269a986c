@charts
Feature: The Helm charts deploy what the features test
  No cluster is needed, and nothing is deployed.

  Scenario Outline: The <chart> chart is sound as <variant>
    Given the chart "charts/<chart>" with the <variant> variant
    Then the chart passes Helm's lint
    And the chart's objects are valid for Kubernetes
    And the chart's settings pass the settings check
    And the chart deploys the settings that features test

    Examples:
      | chart     | variant   |
      | spark-3.5 | cpu       |
      | spark-3.5 | baseline  |
      | spark-3.5 | optimized |
      | spark-4.1 | cpu       |
      | spark-4.1 | baseline  |
      | spark-4.1 | optimized |

  Scenario Outline: A local server starts from the <chart> chart's settings and answers
    Given the chart "charts/<chart>" with the optimized variant
    And the chart has the values:
      """
      sparkConf:
        spark.default.parallelism: 7
      """
    And the candidate is a local server with the chart's settings
    When the candidate runs:
      """
      SELECT sum(id) AS total, count(DISTINCT part) AS partitions
      FROM (SELECT id, spark_partition_id() AS part FROM range(100))
      """
    Then the candidate returns:
      | total | partitions |
      | 4950  | 7          |

    @slow
    Examples:
      | chart     |
      | spark-4.1 |

    @long
    Examples:
      | chart     |
      | spark-3.5 |
