@projects @long
Feature: A notebook and a dbt project, as they are
  These need python3. The first run installs IPython beside each side's pyspark, and dbt.

  Scenario: A Databricks notebook shows and writes the same on Spark 3.5.7 and 4.1.1
    Given the reference is Spark 3.5.7
    And the candidate is Spark 4.1.1
    And the variables:
      | least | 5 |
    When both submit "features/projects/notebooks/prices.sql"
    Then the outputs match

  Scenario: A dbt project builds the same on Spark 3.5.7 and 4.1.1
    Given the reference is Spark 3.5.7
    And the candidate is Spark 4.1.1
    When both build the dbt project "features/projects/shop"
    Then the outputs match

  @gpu @planning
  Scenario: Each of its models is screened for the GPU
    Given the candidate is Spark 4.1.1 with RAPIDS optimized
    Then every query in "features/projects/shop" is planned entirely on the GPU
