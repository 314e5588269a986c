"""Runs a module as `python -m` does, or calls one of its functions as a console script does."""

import importlib
import os
import runpy
import sys

module, _, function = os.environ["ASSAY_ENTRY"].partition(":")
if function:
    result = getattr(importlib.import_module(module), function)()
    # A job's function may return its DataFrame, which is no exit status.
    sys.exit(result if isinstance(result, int) and not isinstance(result, bool) else 0)
runpy.run_module(module, run_name="__main__", alter_sys=True)
