@applications @long @slow
Feature: A PySpark job, submitted whole
  The job has a Python UDF, a pandas UDF and an RDD. It needs python3, and the first run installs each side's pyspark.

  Background:
    Given the NYC taxi trips

  Scenario: The PySpark job writes the same on Spark 3.5.7 and 4.1.1
    Given the reference is Spark 3.5.7
    And the candidate is Spark 4.1.1
    When both submit "features/applications/jobs/fares.py --to ${output}"
    Then the outputs match
    And the candidate did not run out of memory

  @comet
  Scenario: The PySpark job reads on Comet and writes the same
    Given the candidate is Spark 4.1.1 with Comet
    When both submit "features/applications/jobs/fares.py --to ${output}"
    Then the outputs match
    And the candidate ran on Comet except for BatchEvalPython, ArrowEvalPython, Project, HashAggregate, Range, RDD and WriteFiles

  @gpu @planning
  Scenario: The PySpark job is screened for the GPU
    Given the candidate is Spark 4.1.1 with RAPIDS optimized
    When the candidate screens "--conf spark.sql.shuffle.partitions=2 features/applications/jobs/fares.py --to ${output}"
    Then the plan is on the GPU except for BatchEvalPython and RDD
