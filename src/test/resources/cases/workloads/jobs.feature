Feature: A job is judged by all that it does

  @passes
  Scenario: A project with a package, a requirement and an environment variable
    Given the reference is Spark 3.5.7
    And the candidate is Spark 4.1.1
    And the environment:
      | DESTINATION | ${output} |
    When both submit "jobs/project/main.py"
    Then the outputs match

  @fails @names-deterministic @names-loaded_at
  Scenario: A job writes the time of loading
    Given the reference is Spark 3.5.7
    And the candidate is Spark 4.1.1
    When both submit "jobs/stamped.py ${output}"
    Then the outputs match

  @fails @names-ansi
  Scenario: A job's difference has a cause
    Given the reference is Spark 3.5.7
    And the candidate is Spark 4.1.1
    When both submit "jobs/ratio.py ${output}"
    Then the outputs match

  @fails @names-DIVIDE_BY_ZERO
  Scenario: A query fails on the candidate alone, and the job catches it
    Given the reference is Spark 3.5.7
    And the candidate is Spark 4.1.1
    When both submit "jobs/swallowed.py ${output}"
    Then the outputs match

  @caveat @names-buyer
  Scenario: The job prints another answer
    Given the reference is Spark 3.5.7
    And the candidate is Spark 4.1.1
    When both submit "jobs/printed.py ${output}"
    Then the outputs match
