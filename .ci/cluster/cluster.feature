Feature: Spark Assay against the charts on a real Kubernetes
  .ci/cluster/checks runs one tag at a time, and says how each must end.

  @same
  Scenario Outline: The <workload> workload gives the same results on both releases
    Given the reference is Spark 3.5.7
    And the candidate is Spark 4.1.1
    And the customers, transactions and events at scale factor 0.004
    When both run the "<workload>" workload
    Then the results match
    And no executor was lost

    Examples:
      | workload |
      | join     |
      | etl      |

  @different
  Scenario: A division by zero fails only on the newer release
    Given the reference is Spark 3.5.7
    And the candidate is Spark 4.1.1
    When both run:
      """
      SELECT id, 6 / id AS share FROM range(3)
      """
    Then the results match

  @deleted @starved @dying
  Scenario: A slow query, during which a pod is deleted
    Given the candidate is Spark 4.1.1
    When the candidate runs:
      """
      SELECT count(*) AS naps FROM range(0, 13, 1, 13) WHERE reflect('java.lang.Thread', 'sleep', 1500 + id) IS NOT NULL
      """
    Then the candidate returns:
      | naps |
      | 13   |
    And no executor was lost

  @pending
  Scenario: A release whose executor waits for a GPU
    Given the candidate is Spark 4.1.1 with RAPIDS optimized
    When the candidate runs:
      """
      SELECT count(*) FROM range(9)
      """
    Then the candidate ran entirely on the GPU
