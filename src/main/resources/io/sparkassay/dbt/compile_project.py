"""Runs `dbt compile` for Spark with no warehouse, and lists the nodes that needed one.

Its arguments are the project's folder, an empty folder for all that dbt writes, and a JSON file of variables.
"""

from __future__ import annotations

import json
import os
import sys
import types
from pathlib import Path
from typing import Any

PROFILE = "spark_assay"


def work_without_a_warehouse(asked: Path) -> None:
    """No relation exists, as before a first run. Any other question gets no rows, and its node is written down."""
    # The adapter only checks that it can import this.
    sys.modules["pyspark"] = types.ModuleType("pyspark")
    import agate
    from dbt.adapters.contracts.connection import AdapterResponse
    from dbt.adapters.spark.impl import SparkAdapter
    from dbt.adapters.spark.relation import SparkRelation
    from dbt_common.events.contextvars import get_node_info

    def execute(*arguments: Any, **options: Any) -> tuple[Any, Any]:
        with asked.open("a", encoding="utf-8") as nodes:
            nodes.write(get_node_info().get("unique_id", "") + "\n")
        return AdapterResponse(_message="OK"), agate.Table([], ["value"])

    SparkAdapter.ConnectionManager.execute = execute
    SparkAdapter.list_relations_without_caching = lambda *arguments, **options: []
    SparkAdapter.list_schemas = lambda *arguments, **options: []
    # A project for Databricks names catalogs, which this adapter refuses and would leave out of the SQL anyway.
    SparkRelation.__post_init__ = lambda relation: None


def main(project: str, folder: Path, variables: str) -> int:
    os.environ.update(DO_NOT_TRACK="1", DBT_SEND_ANONYMOUS_USAGE_STATS="false")
    target = {"type": "spark", "method": "session", "host": "none", "schema": "dbt"}
    (folder / "profiles.yml").write_text(json.dumps({PROFILE: {"outputs": {"prod": target}}}), encoding="utf-8")
    work_without_a_warehouse(folder / "asked.txt")
    from dbt.cli.main import dbtRunner

    outcome = dbtRunner().invoke(
        ["compile", "--quiet", "--no-use-colors", "--no-version-check", "--no-partial-parse", "--full-refresh"]
        + ["--select", "fqn:*"]
        + ["--project-dir", project, "--profiles-dir", str(folder), "--profile", PROFILE, "--target", "prod"]
        + ["--target-path", str(folder), "--log-path", str(folder), "--vars", variables, "--write-json"]
    )
    if not outcome.success:
        (folder / "error.txt").write_text(str(outcome.exception), encoding="utf-8")
    return 0 if outcome.success else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3]).read_text(encoding="utf-8")))
