@streaming @comet
Feature: A stream from Kafka, with and without Comet
  Both sides read the same taxi events from a real Kafka broker. Comet goes through the same steps as RAPIDS and
  needs no GPU. It takes little or no part in a micro-batch, and the report says which operators it took.

  Background:
    Given the NYC taxi trips
    And the host is monitored

  Scenario Outline: Revenue by borough survives a restart on Spark <spark>
    Given the candidate is Spark <spark> with Comet
    And a backlog of 20,000 taxi events in 2 partitions
    And micro-batches of at most 4,100 events
    And 2% of the events are up to 3 minutes late
    And 1% of the events are too late for any watermark
    And 1% of the events are malformed
    When both stream, with a stop and a restart halfway:
      """
      SELECT window.start, Borough, count(*) AS trips, sum(total_amount) AS revenue
      FROM events WATERMARK tpep_pickup_datetime DELAY OF INTERVAL 5 MINUTES
      JOIN zones ON PULocationID = LocationID
      WHERE trip_distance > 1
      GROUP BY window(tpep_pickup_datetime, '10 minutes'), Borough
      """
    Then the results match
    And no event was lost or counted twice

    @slow
    Examples:
      | spark |
      | 3.5.7 |

    # Earlier releases of Spark 4.1 fail this whenever the stop comes in the middle of a micro-batch (SPARK-55271).
    @long
    Examples:
      | spark |
      | 4.1.3 |

  @long
  Scenario Outline: Fares by passenger count keep up with live events on Spark <spark>
    The limits are low enough for any machine. Put your own service levels here.

    Given the candidate is Spark <spark> with Comet
    And 40,000 taxi events at 2,000 a second in 4 partitions
    When both stream:
      """
      SELECT passenger_count, count(*) AS trips, avg(total_amount) AS fare FROM events GROUP BY passenger_count
      """
    Then the results match
    And the streamed output equals the query run as a batch
    And the candidate streams at least 100 events a second
    And the candidate's 95th percentile batch duration is at most 60 seconds

    Examples:
      | spark |
      | 3.5.7 |
      | 4.1.1 |
