@comet
Feature: Large results stay in Spark
  Only fingerprints come back. The operators that compute them are no part of the verdict on where the query ran.

  Scenario Outline: Every trip's tip rate is the same on Comet
    Given the candidate is Spark <version> with Comet
    And the NYC taxi trips
    When both run:
      """
      SELECT tpep_pickup_datetime, PULocationID, tip_amount / total_amount AS tip_rate
      FROM trips
      WHERE total_amount > 0
      """
    Then the results match
    And the candidate ran entirely on Comet

    Examples:
      | version |
      | 4.1.1   |

    @slow
    Examples:
      | version |
      | 3.5.7   |
