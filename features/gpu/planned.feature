@gpu @planning
Feature: RAPIDS plans the taxi queries for the GPU
  This needs no GPU. The real RAPIDS planner builds each plan, and nothing is executed on it.
  Each query also runs on the CPU, where a second query that works another way must agree with it.

  Background:
    Given the NYC taxi trips

  Rule: Q1 counts the trips

    Scenario Outline: Q1 is planned for the GPU on Spark <version>, <variant>
      Given the candidate is Spark <version> with RAPIDS <variant>
      When the candidate plans:
        """
        SELECT count(*) AS trips FROM trips
        """
      Then the plan is entirely on the GPU
      And the CPU answer agrees with:
        """
        SELECT count(total_amount) + count_if(total_amount IS NULL) AS trips FROM trips
        """

      Examples:
        | version | variant   |
        | 3.5.7   | baseline  |
        | 3.5.7   | optimized |
        | 3.5.8   | baseline  |
        | 3.5.8   | optimized |
        | 4.1.0   | baseline  |
        | 4.1.0   | optimized |
        | 4.1.1   | baseline  |
        | 4.1.1   | optimized |

  Rule: Q2 averages the total by passenger count

    Scenario Outline: Q2 is planned for the GPU on Spark <version>, <variant>
      Given the candidate is Spark <version> with RAPIDS <variant>
      When the candidate plans:
        """
        SELECT passenger_count, count(*) AS trips, avg(total_amount) AS average_total
        FROM trips
        GROUP BY passenger_count
        ORDER BY passenger_count
        """
      Then the plan is entirely on the GPU
      And the CPU answer agrees with:
        """
        SELECT passenger_count, sum(1) AS trips,
               sum(CAST(rint(total_amount * 1e6) AS BIGINT)) / 1e6 / count(total_amount) AS average_total
        FROM trips
        GROUP BY passenger_count
        """

      Examples:
        | version | variant   |
        | 3.5.7   | baseline  |
        | 3.5.7   | optimized |
        | 3.5.8   | baseline  |
        | 3.5.8   | optimized |
        | 4.1.0   | baseline  |
        | 4.1.0   | optimized |
        | 4.1.1   | baseline  |
        | 4.1.1   | optimized |

  Rule: Q3 joins long trips to themselves, and all trips to their zones

    A self-join is quadratic, so it takes the 2,000 longest trips. Trips that tie are alike in the one
    column that it reads, so both sides join the same values.

    Scenario Outline: Q3 is planned for the GPU on Spark <version>, <variant>
      Given the candidate is Spark <version> with RAPIDS <variant>
      When the candidate plans:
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
      Then the plan is entirely on the GPU
      And the CPU answer agrees with:
        """
        SELECT passenger_count, count(*) * count(*) AS pairs
        FROM (SELECT passenger_count FROM trips WHERE trip_distance > 5
              ORDER BY trip_distance DESC, passenger_count LIMIT 2000)
        WHERE passenger_count IS NOT NULL
        GROUP BY passenger_count
        """
      When the candidate plans:
        """
        SELECT Borough, count(*) AS trips, sum(IF(trip_distance > 5, 1, 0)) AS over_5_miles
        FROM trips JOIN zones ON PULocationID = LocationID
        GROUP BY Borough
        """
      Then the plan is entirely on the GPU
      And the CPU answer agrees with:
        """
        SELECT Borough, sum(trips) AS trips, sum(over_5_miles) AS over_5_miles
        FROM (SELECT PULocationID, count(*) AS trips, count_if(trip_distance > 5) AS over_5_miles
              FROM trips GROUP BY PULocationID)
        JOIN zones ON PULocationID = LocationID
        GROUP BY Borough
        """

      Examples:
        | version | variant   |
        | 3.5.7   | baseline  |
        | 3.5.7   | optimized |
        | 3.5.8   | baseline  |
        | 3.5.8   | optimized |
        | 4.1.0   | baseline  |
        | 4.1.0   | optimized |
        | 4.1.1   | baseline  |
        | 4.1.1   | optimized |

  Rule: Q4 fits the total on passenger count and distance

    Scenario Outline: Q4 is planned for the GPU on Spark <version>, <variant>
      Given the candidate is Spark <version> with RAPIDS <variant>
      When the candidate plans a fit of total_amount on passenger_count and trip_distance in trips
      Then the plan is entirely on the GPU
      And the CPU coefficients are the least-squares solution

      Examples:
        | version | variant   |
        | 3.5.7   | baseline  |
        | 3.5.7   | optimized |
        | 3.5.8   | baseline  |
        | 3.5.8   | optimized |
        | 4.1.0   | baseline  |
        | 4.1.0   | optimized |
        | 4.1.1   | baseline  |
        | 4.1.1   | optimized |

    Scenario: Q4 has the same solution by Spark ML, on the CPU
      Given Spark 4.1.1
      When both fit total_amount on passenger_count and trip_distance in trips by Spark ML
      Then the CPU coefficients are the least-squares solution
