@applications @slow
Feature: A Java job, submitted whole
  The job goes through the real SparkSubmit, unedited. For a jar of your own, write:
  When both submit "--class com.example.Etl etl_${scala}.jar ${output}"

  Background:
    Given the NYC taxi trips

  Scenario: The Java job writes the same on Spark 3.5.7 and 4.1.1
    Given the reference is Spark 3.5.7
    And the candidate is Spark 4.1.1
    When both submit "features/applications/jobs/TripTotals.java ${output}"
    Then the outputs match
    And the candidate spilled at most 0 MB to disk

  @comet
  Scenario: The Java job runs on Comet and writes the same
    Given the candidate is Spark 4.1.1 with Comet
    When both submit "features/applications/jobs/TripTotals.java ${output}"
    Then the outputs match
    And the candidate ran on Comet except for WriteFiles

  @gpu @planning
  Scenario: The Java job is screened for the GPU
    Given the candidate is Spark 4.1.1 with RAPIDS optimized
    When the candidate screens "--conf spark.sql.shuffle.partitions=2 features/applications/jobs/TripTotals.java ${output}"
    Then the plan is entirely on the GPU
