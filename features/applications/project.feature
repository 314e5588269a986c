@applications @long
Feature: A PySpark project with fixed paths, run as it is
  The job imports its project's package and a requirement, chooses its own master, and reads and writes a bucket.
  A sample stands in for the bucket, and what the job writes goes to each side's shadow.

  Scenario: The project writes and prints the same on Spark 3.5.7 and 4.1.1
    Given the reference is Spark 3.5.7
    And the candidate is Spark 4.1.1
    And the path "s3a://lake/orders" is "features/applications/shop/samples/orders"
    And the environment:
      | LEAST_AMOUNT | 5 |
    When both submit "features/applications/shop/jobs/daily.py"
    Then the outputs match
