Feature: A nightly load gives the same tables on a new Spark

  The scripts build on each other, take their day from a variable, and write two tables and an export.

  Scenario: The nightly scripts write the same outputs
    Given the reference is Spark 3.5.7
    And the candidate is Spark 4.1.1
    And the customers, transactions and events at scale factor 0.01
    And the variables:
      | run_date | 2024-06-30   |
      | mart     | ${workspace} |
      | exports  | ${output}    |
    And the column "loaded_at" is ignored
    When both run the scripts in "features/scripts/sql"
    Then the outputs match
