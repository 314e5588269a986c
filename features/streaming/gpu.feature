@streaming @gpu
Feature: A stream from Kafka, on the CPU and on the GPU
  Does the GPU give the same output, and does it help? The source and the state store stay on the CPU whatever the
  settings. Without a GPU these scenarios skip.

  Background:
    Given the NYC taxi trips
    And the host is monitored
    And the GPU is probed

  Scenario Outline: Revenue by borough survives a restart on Spark <spark> with RAPIDS <variant>
    Given the candidate is Spark <spark> with RAPIDS <variant>
    And a backlog of 2,000,000 taxi events in 4 partitions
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
    And the candidate's micro-batches ran partly on the GPU
    And the candidate streams at least 0.5 times as fast

    # Earlier releases of Spark 4.1 fail this whenever the stop comes in the middle of a micro-batch (SPARK-55271).
    Examples:
      | spark | variant   |
      | 3.5.7 | baseline  |
      | 3.5.7 | optimized |
      | 4.1.3 | baseline  |
      | 4.1.3 | optimized |

  Scenario Outline: One settings file, with and without its GPU, on live events with a task GPU amount of <amount>
    Given Spark 4.1.1
    And the settings file "features/streaming/spark-defaults.conf"
    And the candidate has the settings:
      | spark.task.resource.gpu.amount | <amount> |
    And 1,200,000 taxi events at 20,000 a second in 4 partitions
    And this machine has a GPU
    When the candidate starts on a standalone worker with 4 cores, 16 GB and 1 GPU
    And both stream:
      """
      SELECT window.start, PULocationID, count(*) AS trips, avg(total_amount) AS fare
      FROM events WATERMARK tpep_pickup_datetime DELAY OF INTERVAL 1 MINUTE
      GROUP BY window(tpep_pickup_datetime, '1 hour'), PULocationID
      """
    Then the results match
    And the candidate's micro-batches ran partly on the GPU
    And the candidate's 95th percentile batch duration is at most 30 seconds
    And no executor was lost

    Examples:
      | amount |
      | 1.0    |
      | 0.25   |
