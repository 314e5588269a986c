"""Runs the cells of notebook.json, which lies beside this file, in IPython."""

from __future__ import annotations

import ast
import json
import os
import re
import sys
import traceback
import warnings
from pathlib import Path
from typing import Any

import notebook_spark
from IPython.core.error import UsageError
from IPython.core.interactiveshell import InteractiveShell
from IPython.display import display as display_in_ipython
from notebook_utilities import NotebookExit, NotRun, Widgets, dbutils
from traitlets.config import Config

HERE = Path(__file__).resolve().parent

# These only show something to the reader, so nothing is lost when they are left out.
ONLY_LOOKS = re.compile(
    r"\s*(ls|ll|dir|pwd|cat|head|tail|wc|echo|tree|du|which|pip3? (list|show|freeze))(\s[^>;&|`(]*)?"
)
SHELL_CELLS = (
    "sh",
    "bash",
    "script",
    "sx",
    "system",
    "!",
    "cmd",
    "perl",
    "ruby",
    "python",
    "python2",
    "python3",
    "pypy",
)
WITHOUT_EFFECT = ("matplotlib", "autosave", "restart_python", "pinfo", "pinfo2")


class Run:
    def __init__(self, notebook: dict[str, Any]) -> None:
        self.notebook = notebook
        self.place = ""
        self.left_out = False
        self.errors: list[BaseException] = []
        self.widgets = Widgets(notebook["variables"])
        self.shown = notebook_spark.Shown(notebook["keeps_shown"])
        self.shell = self.new_shell()

    def new_shell(self) -> Any:
        config = Config()
        config.HistoryManager.enabled = False
        config.DisplayFormatter.active_types = ["text/plain"]
        shell = InteractiveShell.instance(config=config, ipython_dir=str(HERE / "ipython"))
        shell.compile.get_code_name = lambda *arguments: self.place
        shell.showtraceback = shell.showsyntaxerror = shell.showindentationerror = self.keep_error
        shell.displayhook.write_output_prompt = lambda: None
        # An address in memory differs from run to run.
        shell.displayhook.write_format_data = lambda shown, metadata=None: print(
            re.sub(r" at 0x[0-9a-f]+", "", shown.get("text/plain", ""))
        )
        shell.system = self.leave_out_command
        shell.getoutput = lambda command, **options: self.end_cell("it reads the output of a shell command")
        for name in SHELL_CELLS:
            shell.register_magic_function(lambda line, cell: self.leave_out_script(cell), "cell", name)
        for name in WITHOUT_EFFECT:
            shell.register_magic_function(lambda line: None, "line", name)
        return shell

    def keep_error(self, *arguments: Any, **options: Any) -> None:
        """Magics such as %%time, %%capture and %run only show an error, and their cell then counts as a success."""
        self.errors.extend(filter(None, [sys.exc_info()[1]]))

    def report(self, why: str) -> None:
        self.left_out = True
        # The notebook may have redirected sys.stderr.
        os.write(2, f"\nSpark Assay left out: {self.place} was not run in full, because {why}.\n".encode())

    def end_cell(self, why: str) -> None:
        self.report(why)
        raise NotRun

    def leave_out_command(self, command: str) -> None:
        """Another program could write through the shadow to the user's files."""
        if not ONLY_LOOKS.fullmatch(command):
            # Its arguments and variables may hold a secret.
            program = next((word for word in command.split() if "=" not in word), "")
            self.report(f"it runs the shell command {os.path.basename(program)}")

    def leave_out_script(self, script: str) -> None:
        if not all(ONLY_LOOKS.fullmatch(line) for line in script.splitlines() if line.strip()):
            self.report("it is a shell script")

    def display(self, *things: Any, **options: Any) -> None:
        if things and isinstance(things[0], self.shown.type):
            self.shown.display(things[0])
        else:
            display_in_ipython(*things)

    def predefine(self) -> None:
        """A Jupyter notebook that makes its own session must be the first to, or its settings would be lost."""
        names = self.shell.user_ns
        names.update(display=self.display, displayHTML=lambda html: None, dbutils=dbutils(self.widgets, self.report))
        code = re.sub(r"#.*", "", "\n".join(cell["source"] for cell in self.notebook["cells"]))
        uses_ours = re.search(r"(?<![\w.'\"])(spark|sc|sqlContext)\.\w+", code) and not re.search(
            r"\b(spark|sc)\b[\w ,]*=[^=]|getOrCreate|SparkContext\(|%run ", code
        )
        if self.notebook["databricks"] or uses_ours:
            from pyspark.sql import SQLContext
            from pyspark.sql.functions import udf

            spark = notebook_spark.session()
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                names.update(spark=spark, sc=spark.sparkContext, sqlContext=SQLContext(spark.sparkContext, spark))
            names.update(sql=spark.sql, table=spark.table, udf=udf, getArgument=self.widgets.getArgument)
        if self.notebook["databricks"]:
            notebook_spark.make_tables_as_databricks_does()

    def perform(self, cell: dict[str, Any]) -> None:
        if cell["language"] == "sql":
            self.shell.user_ns["_sqldf"] = notebook_spark.run_sql(cell["statements"], self.widgets, self.shown)
        elif cell["language"] == "python":
            self.errors.clear()
            self.shell.run_cell(cell["source"]).raise_error()
            if self.errors:
                raise self.errors[0]
        elif cell["language"] == "run":
            self.report("it runs a notebook by its path in the workspace")
        else:
            self.report(f"it is a %{cell['language']} cell")
        if "PARAMETERS" in cell["traits"]:
            for name, text in self.notebook["variables"].items():
                self.shell.user_ns[name] = like(self.shell.user_ns.get(name, ""), text)

    def all_cells(self) -> int:
        self.predefine()
        for cell in self.notebook["cells"]:
            self.place = f"{self.notebook['name']}, {cell['name']}"
            self.shown.cell = cell["name"]
            self.widgets.passed = cell["widgets"]
            try:
                self.perform(cell)
            except NotebookExit:
                break
            except NotRun:
                continue
            except UsageError as unknown:
                self.report(f"IPython says: {str(unknown).splitlines()[0].rstrip('.')}")
            except Exception as error:  # noqa: BLE001 - a cell may raise anything
                if "MAY_FAIL" in cell["traits"]:
                    print(f"{self.place} raised an error")
                elif "FAILED_WHEN_SAVED" in cell["traits"]:
                    self.report(f"it raises {type(error).__name__}, and it had also failed when the notebook was saved")
                elif self.left_out:
                    # The error may be for want of what was left out, so it is not held against the side.
                    self.report(f"it then failed with {type(error).__name__}, and the notebook ended there")
                    break
                else:
                    self.explain(error)
                    return 1
        return 0

    def explain(self, error: Exception) -> None:
        """Prints a traceback as Python would, without our frames and with the cell's name."""
        frames = [
            frame
            for frame in traceback.extract_tb(error.__traceback__)
            if not frame.filename.startswith(str(HERE)) and "/IPython/" not in frame.filename
        ]
        message = "".join(traceback.format_exception_only(type(error), error)).lstrip()
        sys.stdout.flush()
        sys.stderr.write(f"Traceback (most recent call last):\n{''.join(traceback.format_list(frames))}")
        sys.stderr.write(f"In {self.place}: {message}")


def like(default: Any, text: str) -> Any:
    """A variable's text as a value of its parameter's kind."""
    try:
        return text if isinstance(default, str) else ast.literal_eval(text)
    except (ValueError, SyntaxError):
        return {"true": True, "false": False}.get(text, text)


def main() -> int:
    notebook = json.loads((HERE / "notebook.json").read_text(encoding="utf-8"))
    os.environ.update(MPLBACKEND="Agg", MPLCONFIGDIR=str(HERE / "matplotlib"), PLOTLY_RENDERER="json")
    notebook_spark.stay_on_this_spark()
    notebook_spark.work_in(notebook["folder"])
    sys.path[0] = notebook["folder"]
    return Run(notebook).all_cells()


if __name__ == "__main__":
    sys.exit(main())
