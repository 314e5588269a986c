@settings
Feature: GPU settings, checked before they cost a day
  One GPU, 4 executor cores, spark.cores.max 4, 8g of executor memory and a 2G pinned pool. The share of the GPU that
  a task asks for decides how many tasks run at once, until the cores run out.

  Background:
    Given Spark 4.1.1
    And the settings file "features/streaming/spark-defaults.conf"

  Scenario Outline: A task GPU amount of <amount> is explained without starting Spark
    Given the candidate has the settings:
      | spark.task.resource.gpu.amount | <amount> |
    Then the settings have no errors
    And the settings give each executor <slots> task slots, limited by <limit>

    Examples:
      | amount | slots | limit                              |
      | 1.0    | 1     | the GPU amount                     |
      | 0.5    | 2     | the GPU amount                     |
      | 0.25   | 4     | the cores and the GPU amount alike |
      | 0.1    | 4     | the cores                          |
      | 0.05   | 4     | the cores                          |

  Scenario Outline: A real worker runs <slots> at once for a task GPU amount of <amount>
    Without a GPU the worker declares one, and this is a scheduling check.

    Given the candidate has the settings:
      | spark.task.resource.gpu.amount | <amount> |
    When the candidate starts on a standalone worker with 4 cores, 16 GB and 1 GPU
    Then the worker has registered 1 GPU
    And the candidate has 1 executor
    And the Spark UI answers
    And the settings give each executor <slots> task slots
    And each executor runs as many tasks at once as the settings predict
    And the executors stay alive for 1 second

    @long @slow
    Examples:
      | amount | slots |
      | 0.5    | 2     |

    @long
    Examples:
      | amount | slots |
      | 1.0    | 1     |
      | 0.25   | 4     |
      | 0.1    | 4     |
      | 0.05   | 4     |
