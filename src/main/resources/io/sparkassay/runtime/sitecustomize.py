"""Keeps Python from writing through the links of a shadow's working folder, and notes where it gets past the shadow."""

from __future__ import annotations

import importlib
import os
import shutil
import sys
import threading
from typing import Any

SHADOW = os.environ.get("ASSAY_SHADOW", "")
TREE = SHADOW + "/files/file"
WRITING = os.O_WRONLY | os.O_RDWR

# For each audit event, the places of its arguments that name what changes, and of the folder handle that each is in.
CHANGES_CONTENT: dict[str, list[tuple[int, int | None]]] = {
    "os.truncate": [(0, None)],
    "os.chmod": [(0, 2)],
    "os.chown": [(0, 3)],
    "os.utime": [(0, 3)],
    "shutil.rmtree": [(0, 1)],
    "sqlite3.connect": [(0, None)],
}
CHANGES_NAME: dict[str, list[tuple[int, int | None]]] = {
    "os.remove": [(0, 1)],
    "os.rmdir": [(0, 1)],
    "os.mkdir": [(0, 2)],
    "os.rename": [(0, 2), (1, 3)],
    "os.link": [(1, 3)],
    "os.symlink": [(1, 2)],
}
LISTS = ("os.listdir", "os.scandir")

thread = threading.local()
noted: set[str] = set()


def watch(event: str, arguments: tuple[Any, ...]) -> None:
    if event != "open" and event not in CHANGES_CONTENT and event not in CHANGES_NAME and event not in LISTS:
        return
    if getattr(thread, "busy", False):
        return
    thread.busy = True
    try:
        if event == "open" and arguments[2] & WRITING:
            before_change(absolute(arguments[0], None), True, keep_bytes=not arguments[2] & os.O_TRUNC)
        elif event == "open" or event in LISTS:
            before_read(absolute(arguments[0], None))
        else:
            for path, folder in CHANGES_CONTENT.get(event) or CHANGES_NAME[event]:
                handle = arguments[folder] if folder is not None and folder < len(arguments) else None
                before_change(absolute(arguments[path], handle), event in CHANGES_CONTENT, event=event)
    finally:
        thread.busy = False


def absolute(path: Any, folder: Any) -> str:
    """Gives nothing for a file handle, and for a name in a folder handle where the system cannot tell which that is."""
    if not isinstance(path, (str, bytes, os.PathLike)):
        return ""
    try:
        base = "" if folder in (None, -1) else os.readlink(f"/proc/self/fd/{folder}")
        return os.path.abspath(os.path.join(base, os.fsdecode(path)))
    except OSError:
        return ""


def before_change(path: str, content: bool, keep_bytes: bool = True, event: str = "open") -> None:
    if not path.startswith(TREE + "/"):
        if path and not path.startswith(("/dev/", "/proc/")) and event != "os.mkdir":
            note("WROTE_PAST", path)
        return
    place = TREE
    for name in path[len(TREE) + 1 :].split("/"):
        place += "/" + name
        if os.path.islink(place) and (content or place != path or event == "os.rmdir"):
            detach(place, keep_bytes or place != path)


def detach(link: str, keep_bytes: bool) -> None:
    """Replaces a link to a real file with a copy, and one to a real folder with a folder of links."""
    real = os.path.join(os.path.dirname(link), os.readlink(link))
    if os.path.abspath(real).startswith(SHADOW + "/") or (os.path.exists(real) and not is_plain(real)):
        return
    own = f"{SHADOW}/detached-{os.getpid()}-{threading.get_ident()}"
    if os.path.isdir(real):
        os.mkdir(own)
        for name in os.listdir(real):
            os.symlink(os.path.join(real, name), os.path.join(own, name))
    elif os.path.exists(real) and keep_bytes:
        shutil.copy2(real, own)
    if os.path.islink(link):
        os.unlink(link)
        if os.path.exists(own):
            os.rename(own, link)
    elif os.path.isdir(own):
        # Another process has detached it meanwhile.
        shutil.rmtree(own)


def is_plain(path: str) -> bool:
    return os.path.isfile(path) or os.path.isdir(path)


def before_read(path: str) -> None:
    if not path or path.startswith(SHADOW + "/") or not os.path.exists(TREE + path):
        return
    if not os.path.exists(path) or not shows_the_same(path, TREE + path):
        note("READ_PAST", path)


def shows_the_same(real: str, seen: str) -> bool:
    if os.path.samefile(real, seen):
        return True
    if os.path.isdir(real) and os.path.isdir(seen):
        parts = [name for name in os.listdir(seen) if name.startswith("part-") or "=" in name]
        return not os.path.islink(seen) and all(os.path.lexists(os.path.join(real, name)) for name in parts)
    first, second = os.stat(real), os.stat(seen)
    return (first.st_size, first.st_mtime_ns // 10**6) == (second.st_size, second.st_mtime_ns // 10**6)


def note(mark: str, path: str) -> None:
    record = f"{mark} {path}\0"
    if record not in noted:
        noted.add(record)
        with open(SHADOW + "/ledger", "ab", buffering=0) as ledger:
            ledger.write(os.fsencode(record))


def run_the_next_sitecustomize() -> None:
    """Python runs only the first module of this name, and the user may have one."""
    ours = sys.modules.pop(__name__)
    sys.path[:] = [entry for entry in sys.path if entry != os.path.dirname(__file__)]
    try:
        importlib.import_module(__name__)
    except ModuleNotFoundError as missing:
        if missing.name != __name__:
            raise
    finally:
        sys.modules.setdefault(__name__, ours)


if SHADOW:
    sys.addaudithook(watch)
run_the_next_sitecustomize()
