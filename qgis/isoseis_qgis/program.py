"""Finds the program isoseis, and runs it."""

from __future__ import annotations

import functools
import json
import os
import queue
import subprocess  # nosec B404
import sys
import tempfile
import threading
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any, Callable

from qgis.core import QgsApplication, QgsSettings

from .words import Refusal, tr

SETTING = "isoseis/program"
VARIABLE = "ISOSEIS_PROGRAM"
NAME = "isoseis.exe" if sys.platform == "win32" else "isoseis"
# QGIS sets these for its own GDAL, PROJ and Python, which are not the program's.
FOREIGN = ("GDAL_", "PROJ_", "OGR_", "CPL_", "VSI_", "GEOTIFF_", "SHAPE_", "PYTHONHOME", "PYTHONPATH")
SECONDS_TO_ANSWER = 30

Message = dict[str, Any]


class Cancelled(Exception):
    pass


class Failed(Exception):
    """The program's own error."""

    def __init__(self, error: Message) -> None:
        super().__init__(error["message"])
        self.error = error


@dataclass(frozen=True)
class Program:
    path: Path
    schema: dict[str, Any]

    def run(self, arguments: list[str], hear: Callable[[Message], None], is_cancelled: Callable[[], bool]) -> bytes:
        """Hands each message but the error to `hear`, and returns the standard output."""
        error, stray = None, []
        with tempfile.TemporaryFile() as printed:
            with _start(self.path, ["--messages", "json", *arguments], printed, subprocess.PIPE) as process:
                try:
                    for line in _lines(process, is_cancelled):
                        message = _message(line)
                        if message is None:
                            stray.append(line)
                        elif message["type"] == "error":
                            error = message
                        else:
                            hear(message)
                    process.wait()
                finally:
                    process.kill()
            if process.returncode == 0:
                for line in stray:
                    hear({"type": "warning", "message": line})
                printed.seek(0)
                return printed.read()
        if is_cancelled():
            raise Cancelled
        stopped = tr(
            "isoseis stopped with the status {}. Check that the computer has memory to spare, and run it again.",
            "isoseis berhenti dengan status {}. Pastikan memori komputer cukup, lalu jalankan lagi.",
        )
        raise Failed(error or {"message": "\n".join([stopped.format(process.returncode), *stray])})


def _start(path: Path, arguments: list[str], stdout: Any, stderr: Any) -> subprocess.Popen[bytes]:
    environment = {name: value for name, value in os.environ.items() if not name.upper().startswith(FOREIGN)}
    if sys.platform == "win32":
        environment["PATH"] = str(Path(os.environ.get("SYSTEMROOT", "C:/Windows"), "System32"))
    return subprocess.Popen(  # nosec B603
        [str(path), *arguments],
        stdin=subprocess.DEVNULL,
        stdout=stdout,
        stderr=stderr,
        env=environment,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


def _lines(process: subprocess.Popen[bytes], is_cancelled: Callable[[], bool]) -> Iterator[str]:
    """A thread reads, so that Cancel works while the program is silent."""
    lines: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()

    def read(stream: IO[bytes]) -> None:
        for line in stream:
            lines.put(line)
        lines.put(None)

    threading.Thread(target=read, args=[process.stderr], daemon=True).start()
    while True:
        if is_cancelled():
            process.kill()
        try:
            line = lines.get(timeout=0.1)
        except queue.Empty:
            continue
        if line is None:
            return
        if line.strip():
            yield line.decode("utf-8", "replace").strip()


def _message(line: str) -> Message | None:
    try:
        message = json.loads(line)
    except ValueError:
        return None
    return message if isinstance(message, dict) and "type" in message else None


def _within(folder: Path) -> list[Path]:
    """Windows unpacks a zip into a folder of its name, around the zip's own folder. The newest comes first."""
    try:
        deeper = [path for depth in (1, 2) for path in folder.glob("isoseis*/" * depth + NAME)]
        return [path for path in [folder / NAME, *sorted(deeper, key=os.path.getmtime, reverse=True)] if path.is_file()]
    except OSError:
        return []


def _candidates(chosen: str) -> Iterator[Path]:
    if chosen:
        # The settings try each path as it is typed, which must start no other program.
        is_ours = os.path.isfile(chosen) and Path(chosen).name.lower().startswith("isoseis")
        yield from [Path(chosen)] if is_ours else _within(Path(chosen))
        return
    on_path = (Path(folder, NAME) for folder in os.get_exec_path() if os.path.isabs(folder))
    yield from filter(os.path.isfile, on_path)
    home = Path.home()
    folders = [Path(QgsApplication.qgisSettingsDirPath()), home, home / ".cargo/bin", home / ".local/bin"]
    for variable, inner in [("LOCALAPPDATA", "Programs"), ("PROGRAMFILES", "")]:
        if variable in os.environ:
            folders.append(Path(os.environ[variable], inner))
    for folder in filter(Path.is_absolute, folders):
        yield from _within(folder)


def locate(chosen: str) -> Program:
    """The program at a path or in a folder; with neither, the first in the usual places."""
    path = next(_candidates(chosen), None)
    if path is None:
        missing = tr("The program isoseis was not found", "Program isoseis tidak ditemukan")
        raise Refusal(f"{missing}{f': {chosen}' if chosen else ''}. {how_to_get()}")
    try:
        with _start(path.absolute(), ["schema"], subprocess.PIPE, subprocess.PIPE) as process:
            try:
                printed, complaint = process.communicate(timeout=SECONDS_TO_ANSWER)
            finally:
                process.kill()
        if b'"isoseis job"' in printed:
            return Program(path.absolute(), json.loads(printed))
        cause = complaint.decode("utf-8", "replace").strip().partition("\n")[0] or f"status {process.returncode}"
    except (OSError, ValueError, subprocess.TimeoutExpired) as error:
        cause = str(error)
    unfit = tr(
        "{} does not start, or is not a release of isoseis that works with this plugin ({}).",
        "{} tidak dapat dijalankan, atau bukan rilis isoseis yang cocok dengan plugin ini ({}).",
    )
    raise Refusal(f"{unfit.format(path, cause)} {how_to_get()}")


def how_to_get() -> str:
    return tr(
        "It is published beside this plugin. On Windows, unpack the whole of isoseis-…-windows-x86_64.zip anywhere; "
        "on Linux, install the wheel with pip. Then choose the program under Plugins > isoseis > Settings, or set the "
        f"variable {VARIABLE}.",
        "Program ini diterbitkan bersama plugin. Di Windows, ekstrak seluruh isi isoseis-…-windows-x86_64.zip di "
        "folder mana saja; di Linux, pasang wheel dengan pip. Lalu pilih programnya di Plugin > isoseis > Pengaturan, "
        f"atau isi variabel {VARIABLE}.",
    )


@functools.cache
def installed() -> Program | str:
    """The program, or why there is none. The provider forgets it whenever it loads its algorithms."""
    try:
        return locate(str(QgsSettings().value(SETTING, "") or os.environ.get(VARIABLE, "")))
    except Refusal as refusal:
        return str(refusal)
