@gpu @execution
Feature: The taxi queries run on the GPU
  This needs a GPU. Without one, every scenario skips and says why.

  Background:
    Given the NYC taxi trips
    And the GPU is probed

  Rule: Q1 counts the trips

    A count reads only the files' footers, so its time is start-up alone, and no speed is claimed for it.

    Scenario Outline: Q1 runs on the GPU on Spark <version>, <variant>
      Given the candidate is Spark <version> with RAPIDS <variant>
      When both run:
        """
        SELECT count(*) AS trips FROM trips
        """
      Then the results match
      And the candidate ran entirely on the GPU
      When both are timed
      Then gpu_spark_time is more than 0 seconds
      And gpu_memory_used is more than 0 MB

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

    Scenario Outline: Q2 runs on the GPU on Spark <version>, <variant>
      Given the candidate is Spark <version> with RAPIDS <variant>
      When both run:
        """
        SELECT passenger_count, count(*) AS trips, avg(total_amount) AS average_total
        FROM trips
        GROUP BY passenger_count
        ORDER BY passenger_count
        """
      Then the results match in order
      And the candidate ran entirely on the GPU
      When both are timed
      Then the candidate is at least 0.5 times as fast
      And gpu_spark_time is more than 0 seconds
      And gpu_memory_used is more than 0 MB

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

    Scenario Outline: Q3 runs on the GPU on Spark <version>, <variant>
      Given the candidate is Spark <version> with RAPIDS <variant>
      When both run:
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
      Then the results match
      And the candidate ran entirely on the GPU
      When both are timed
      Then the candidate is at least 0.5 times as fast
      And gpu_spark_time is more than 0 seconds
      And gpu_memory_used is more than 0 MB
      When both run:
        """
        SELECT Borough, count(*) AS trips, sum(IF(trip_distance > 5, 1, 0)) AS over_5_miles
        FROM trips JOIN zones ON PULocationID = LocationID
        GROUP BY Borough
        """
      Then the results match
      And the candidate ran entirely on the GPU
      When both are timed
      Then the candidate is at least 0.5 times as fast
      And gpu_spark_time is more than 0 seconds
      And gpu_memory_used is more than 0 MB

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

    Scenario Outline: Q4 runs on the GPU on Spark <version>, <variant>
      Given the candidate is Spark <version> with RAPIDS <variant>
      When both fit total_amount on passenger_count and trip_distance in trips by SQL sums
      Then the coefficients match
      And the candidate ran entirely on the GPU
      When both are timed
      Then the candidate is at least 0.5 times as fast
      And gpu_spark_time is more than 0 seconds
      And gpu_memory_used is more than 0 MB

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

    Scenario: Q4 is fitted by cuML
      cuML computes in single precision unless it is told otherwise.

      Given the candidate is Spark 4.1.1 with RAPIDS optimized
      And the candidate has cuML
      When both fit total_amount on passenger_count and trip_distance in trips by Spark ML
      Then the coefficients match within 0.1%

  Rule: A long query keeps the GPU busy

    Scenario: The GPU is utilised
      The driver samples utilisation about once a second, so only a query of several seconds can be measured.

      Given the candidate is Spark 4.1.1 with RAPIDS optimized
      When the candidate runs:
        """
        SELECT max(hash(id, trip_distance)) AS largest FROM trips CROSS JOIN range(100000) WHERE trip_distance > 5
        """
      Then the peak gpu_utilization is more than 0%
      And the mean gpu_utilization is at least 1%
