@comet
Feature: The taxi queries run on Comet
  Apache DataFusion Comet is a native accelerator on the CPU, not a GPU. These are the checks of
  features/gpu/executed.feature, through the same code, on any machine. Their timings are in timed.feature.

  Background:
    Given the NYC taxi trips

  Rule: Q1 counts the trips

    Scenario Outline: Q1 runs on Comet on Spark <version>
      Given the candidate is Spark <version> with Comet
      When both run:
        """
        SELECT count(*) AS trips FROM trips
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

  Rule: Q2 averages the total by passenger count

    Scenario Outline: Q2 runs on Comet on Spark <version>
      Given the candidate is Spark <version> with Comet
      When both run:
        """
        SELECT passenger_count, count(*) AS trips, avg(total_amount) AS average_total
        FROM trips
        GROUP BY passenger_count
        ORDER BY passenger_count
        """
      Then the results match in order
      And the candidate ran entirely on Comet

      Examples:
        | version |
        | 4.1.1   |

      @slow
      Examples:
        | version |
        | 3.5.7   |

  Rule: Q3 joins long trips to themselves, and all trips to their zones

    A self-join is quadratic, so it takes the 2,000 longest trips. Trips that tie are alike in the one
    column that it reads, so both sides join the same values.

    Scenario Outline: Q3 runs on Comet on Spark <version>
      Given the candidate is Spark <version> with Comet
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
      And the candidate ran entirely on Comet
      When both run:
        """
        SELECT Borough, count(*) AS trips, sum(IF(trip_distance > 5, 1, 0)) AS over_5_miles
        FROM trips JOIN zones ON PULocationID = LocationID
        GROUP BY Borough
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

  Rule: Q4 fits the total on passenger count and distance

    Scenario Outline: Q4 runs on Comet on Spark <version>
      Given the candidate is Spark <version> with Comet
      When both fit total_amount on passenger_count and trip_distance in trips by SQL sums
      Then the coefficients match
      And the candidate ran entirely on Comet

      Examples:
        | version |
        | 4.1.1   |

      @slow
      Examples:
        | version |
        | 3.5.7   |
