@comet @long
Feature: The taxi queries at full size on Comet
  Give this the main job's full 11 GB of trips with ASSAY_OPTS=-Dassay.taxi.rows=440000000. A run then takes many seconds,
  so it needs little warming up.

  Background:
    Given the candidate is Spark 4.1.1 with Comet
    And the NYC taxi trips
    And a time limit of 3600 seconds
    And exactly 1 warm-up
    And exactly 3 timed runs

  Scenario: Q1 counts all the trips on Comet
    When both run:
      """
      SELECT count(*) AS trips FROM trips
      """
    Then the results match
    And the candidate ran entirely on Comet
    When both are timed

  Scenario: Q2 averages all the trips on Comet
    When both run:
      """
      SELECT passenger_count, count(*) AS trips, avg(total_amount) AS average_total
      FROM trips
      GROUP BY passenger_count
      ORDER BY passenger_count
      """
    Then the results match in order
    And the candidate ran entirely on Comet
    When both are timed
    Then the candidate is at least 0.5 times as fast

  Scenario: Q4 is fitted to all the trips on Comet
    When both fit total_amount on passenger_count and trip_distance in trips by SQL sums
    Then the coefficients match
    And the candidate ran entirely on Comet
    When both are timed
    Then the candidate is at least 0.5 times as fast
