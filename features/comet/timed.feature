@comet
Feature: The taxi queries are timed on Comet
  Comet needs a server of its own, so each timing takes at least three pairs of fresh servers. That is slow, so mvn test
  has only one of them. These claims are wide, and a few runs decide them.

  Background:
    Given the NYC taxi trips
    And at most 5 warm-ups
    And at most 5 timed runs

  Rule: Q2 averages the total by passenger count

    Scenario Outline: Q2 is at least half as fast on Comet on Spark <version>
      Given the candidate is Spark <version> with Comet
      When both are timed on:
        """
        SELECT passenger_count, count(*) AS trips, avg(total_amount) AS average_total
        FROM trips
        GROUP BY passenger_count
        ORDER BY passenger_count
        """
      Then the candidate is at least 0.5 times as fast

      Examples:
        | version |
        | 4.1.1   |

      @long
      Examples:
        | version |
        | 3.5.7   |

  @long
  Rule: Q3 joins long trips to themselves, and all trips to their zones

    Scenario Outline: Q3 is at least half as fast on Comet on Spark <version>
      Given the candidate is Spark <version> with Comet
      When both are timed on:
        """
        WITH longest AS (
          SELECT passenger_count FROM trips
          WHERE trip_distance > 5
          ORDER BY trip_distance DESC, passenger_count
          LIMIT 2000
        )
        SELECT a.passenger_count, count(*) AS pairs
        FROM longest a JOIN longest b ON a.passenger_count = b.passenger_count
        GROUP BY a.passenger_count
        """
      Then the candidate is at least 0.5 times as fast
      When both are timed on:
        """
        SELECT Borough, count(*) AS trips, sum(IF(trip_distance > 5, 1, 0)) AS over_5_miles
        FROM trips JOIN zones ON PULocationID = LocationID
        GROUP BY Borough
        """
      Then the candidate is at least 0.5 times as fast

      Examples:
        | version |
        | 3.5.7   |
        | 4.1.1   |

  @long
  Rule: Q4 fits the total on passenger count and distance

    Scenario Outline: Q4 is at least half as fast on Comet on Spark <version>
      Given the candidate is Spark <version> with Comet
      When both fit total_amount on passenger_count and trip_distance in trips by SQL sums
      And both are timed
      Then the candidate is at least 0.5 times as fast

      Examples:
        | version |
        | 3.5.7   |
        | 4.1.1   |
