"""Keeps a notebook on its side's Spark, and stores the rows that it shows so that they can be compared."""

from __future__ import annotations

import os
import re
import sys
import types
from collections import Counter
from typing import Any

import pyspark
from notebook_utilities import Widgets
from pyspark import SparkConf, SparkContext
from pyspark.sql import SparkSession
from pyspark.sql.functions import col, unwrap_udt

# The most rows that Databricks fetches to display.
DISPLAYED_ROWS = 10_000


def stay_on_this_spark() -> None:
    """Notebooks often name the Spark and the Python of their author's machine."""
    findspark: Any = types.ModuleType("findspark")
    findspark.init = lambda *arguments, **options: None
    findspark.find = lambda: os.path.dirname(pyspark.__file__)
    sys.modules["findspark"] = findspark
    ours = {name: os.environ[name] for name in ("PYSPARK_PYTHON", "SPARK_HOME") if name in os.environ}
    start = SparkContext._do_init

    def start_with_our_python(*arguments: Any, **options: Any) -> Any:
        os.environ.update(ours)
        return start(*arguments, **options)

    SparkContext._do_init = start_with_our_python


def work_in(folder: str) -> None:
    """Has relative paths start there, for Python and for Spark."""
    os.chdir(folder)
    os.environ["PWD"] = folder
    SparkContext._ensure_initialized()
    SparkContext._jvm.java.lang.System.setProperty("user.dir", folder)
    # A file system reads that property when it is made.
    SparkContext._jvm.org.apache.hadoop.fs.FileSystem.closeAll()


def session() -> Any:
    return SparkSession.builder.getOrCreate()


def make_tables_as_databricks_does() -> None:
    """There a table without USING is a Delta table, and never one of Hive's. The scenario's own settings stand."""
    given = SparkConf()
    usual = {"spark.sql.legacy.createHiveTableByDefault": "false"}
    if "DeltaSparkSessionExtension" in given.get("spark.sql.extensions", ""):
        usual["spark.sql.sources.default"] = "delta"
    for key, value in usual.items():
        if not given.contains(key):
            session().conf.set(key, value)


class Shown:
    """Writes each DataFrame that a cell shows to the warehouse, under the cell's name."""

    def __init__(self, keeps: bool) -> None:
        self.cell = ""
        self._keeps = keeps
        self._folder = SparkConf().get("spark.sql.warehouse.dir")
        self._count: Counter[str] = Counter()
        if pyspark.__version__.startswith("3."):
            from pyspark.sql import DataFrame
        else:
            from pyspark.sql.classic.dataframe import DataFrame
        self.type = DataFrame
        DataFrame.display = lambda rows, *arguments, **options: self.display(rows)
        if keeps:
            DataFrame.show = self._also_storing(DataFrame.show)
            DataFrame.toPandas = self._also_storing(DataFrame.toPandas)

    def display(self, rows: Any) -> None:
        if rows.isStreaming or is_receipt(rows):
            return
        if self._keeps:
            self._store(rows)
        else:
            rows.limit(DISPLAYED_ROWS).collect()

    def _also_storing(self, action: Any) -> Any:
        def act(rows: Any, *arguments: Any, **options: Any) -> Any:
            answer = action(rows, *arguments, **options)
            # PySpark's own calls, such as those of pandas on Spark, differ from version to version.
            if not is_receipt(rows) and not sys._getframe(1).f_globals.get("__name__", "").startswith("pyspark"):
                self._store(rows)
            return answer

        return act

    def _store(self, rows: Any) -> None:
        self._count[self.cell] += 1
        number = self._count[self.cell]
        name = re.sub(r"[^\w .-]", "_", self.cell) + ("" if number == 1 else f" ({number})")
        if rows.columns:
            storable(rows).write.parquet(f"{self._folder}/{name}")


def is_receipt(rows: Any) -> bool:
    """What a command returns describes the server, with its folders and times."""
    return bool(rows._jdf.queryExecution().commandExecuted().nodeName() == "CommandResult")


def storable(rows: Any) -> Any:
    """Parquet takes no two columns of one name, nor NULLs or calendar intervals. No server of ours reads ML's vectors."""
    seen: Counter[str] = Counter()
    columns = []
    for place, field in enumerate(rows._jdf.schema().fields()):
        seen[field.name().lower()] += 1
        number = seen[field.name().lower()]
        kind = field.dataType().json()
        column = col(f"c{place}")
        if kind.startswith('{"type":"udt"'):
            column = unwrap_udt(column)
        elif re.search(r'[tT]ype":"(udt|void|interval)"|^"(void|interval)"$', kind):
            column = column.cast("string")
        columns.append(column.alias(field.name() + ("" if number == 1 else f" ({number})")))
    return rows.toDF(*(f"c{place}" for place in range(len(columns)))).select(*columns)


def run_sql(statements: list[dict[str, Any]], widgets: Widgets, shown: Shown) -> Any:
    """Gives the rows of the last statement."""
    rows = None
    for statement in statements:
        if "widget" in statement:
            widgets.text(statement["widget"], statement["default"])
            continue
        values = {name: value for name, value in widgets.getAll().items() if name in statement["parameters"]}
        rows = session().sql(filled(statement["sql"], widgets), args=values or None)
        shown.display(rows)
    return rows


def filled(sql: str, widgets: Widgets) -> str:
    """Spark would fill a ${name} that has no value with nothing, and both sides would then find no rows."""

    def value(found: re.Match[str]) -> str:
        braced, bare, argument = found.groups()
        if argument:
            return "'" + widgets.get(argument).replace("\\", "\\\\").replace("'", "\\'") + "'"
        if bare:
            return widgets.getAll().get(bare, found.group())
        is_sparks = braced not in widgets.getAll() and session().conf.get(braced, None) is not None
        return found.group() if is_sparks else widgets.get(braced)

    return re.sub(r"""\$\{([\w.-]+)}|\$(\w+)|\bgetArgument\(\s*["'](\w+)["']\s*\)""", value, sql)
