"""Stands in for the findspark package, whose search could lead a job to another Spark than its side's."""

import os


def init(*_arguments: object, **_options: object) -> None:
    """The side's pyspark is already on the path."""


def find() -> str:
    return os.environ.get("SPARK_HOME", "")


def add_packages(_packages: object) -> None:
    """Under spark-submit, findspark cannot add any either."""


def add_jars(_jars: object) -> None:
    """Under spark-submit, findspark cannot add any either."""
