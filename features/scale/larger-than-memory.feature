@scale
Feature: Data far larger than memory
  Customer records hold numbers as text, such as "175.5cm" and "$5,432.10". Spark learns each column's range, scales
  every value to lie between 0 and 1, and restores the text, all within a fixed amount of memory.

  @slow
  Scenario: 16 MB of records are scaled and restored in 512 MB
    These fit in memory. The scenario shows that the job is right, and is small enough for every build.

    Given Spark 4.1.1
    And Spark is limited to:
      | driver memory   | 512 MB |
      | executor memory | 512 MB |
      | executor cores  | 2      |
      | result size     | 16 MB  |
    And 16 MB of customer records
    When the scaler is fitted
    And the records are transformed
    And the transform is inverted
    Then the plan is one projection with no join or shuffle
    And the round trip matches the input
    And every malformed value is flagged
    And the candidate did not run out of memory
    And the candidate spilled at most 0 MB to disk
    And the candidate's peak resident memory is at most 1.5 GB

  Scenario Outline: <records> of records are scaled and restored in <memory>
    Given Spark 4.1.1
    And Spark is limited to:
      | driver memory   | <memory> |
      | executor memory | <memory> |
      | executor cores  | <cores>  |
      | result size     | 16 MB    |
    And a time limit of <seconds> seconds
    And <records> of customer records
    When the scaler is fitted
    And the records are transformed
    And the transform is inverted
    Then the plan is one projection with no join or shuffle
    And the round trip matches the input
    And every malformed value is flagged
    And the records are at least <times> times the memory limit
    And the candidate did not run out of memory
    And the candidate spilled at most 0 MB to disk
    And the candidate's peak resident memory is at most <resident>

    @long @20x
    Examples: Twenty times the memory
      | records | memory | cores | times | resident | seconds |
      | 10 GB   | 512 MB | 2     | 20    | 1.5 GB   | 7200    |

    @long @350m
    Examples: 350 million rows
      | records          | memory | cores | times | resident | seconds |
      | 350,000,000 rows | 4 GB   | 8     | 5     | 5.5 GB   | 14400   |
