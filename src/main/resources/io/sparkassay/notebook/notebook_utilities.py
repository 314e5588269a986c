"""The part of Databricks' dbutils that needs no workspace."""

from __future__ import annotations

from typing import Any


class NotRun(BaseException):
    """Ends a cell that needs what is not here. A notebook's own `except Exception` does not catch it."""


class NotebookExit(BaseException):
    """Ends the notebook, which has succeeded."""


class Missing:
    """Any use of it ends the cell."""

    def __init__(self, name: str, report: Any) -> None:
        self._name = name
        self._report = report

    def __getattr__(self, part: str) -> Missing:
        if part.startswith("_"):
            raise AttributeError(part)
        return Missing(f"{self._name}.{part}", self._report)

    def __call__(self, *arguments: Any, **options: Any) -> Any:
        self._report(f"it calls {self._name}")
        raise NotRun


class Widgets:
    """What %run passes wins over the scenario's variables, and those win over a widget's default."""

    def __init__(self, variables: dict[str, str]) -> None:
        self._variables = variables
        self._defaults: dict[str, str] = {}
        self.passed: dict[str, str] = {}

    def text(self, name: str, defaultValue: str = "", *labels: Any, **more: Any) -> None:
        self._defaults.setdefault(name, defaultValue)

    dropdown = combobox = multiselect = text

    def getAll(self) -> dict[str, str]:
        return {**self._defaults, **self._variables, **self.passed}

    def get(self, name: str) -> str:
        if name not in self.getAll():
            raise KeyError(f'The widget {name} has no value. Give it one under "Given the variables:".')
        return self.getAll()[name]

    def getArgument(self, name: str, defaultValue: str | None = None) -> str:
        return self.get(name) if defaultValue is None else self.getAll().get(name, defaultValue)

    def remove(self, name: str) -> None:
        self._defaults.pop(name, None)

    def removeAll(self) -> None:
        self._defaults.clear()


def dbutils(widgets: Widgets, report: Any) -> Any:
    def end(value: str = "") -> None:
        print(value)
        raise NotebookExit

    utilities: Any = Missing("dbutils", report)
    utilities.widgets = widgets
    utilities.notebook = Missing("dbutils.notebook", report)
    utilities.notebook.exit = end
    # The packages were installed before Python started.
    utilities.library = Missing("dbutils.library", report)
    utilities.library.restartPython = lambda: None
    return utilities
