"""Starts the program that is in the package, and listens to it.

It is a process of its own because it confines its whole process, and because its GDAL must not meet the caller's.
"""

import errno
import json
import queue
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from ._errors import Error, InputError

PROGRAM = Path(__file__).resolve().parent / "_bundle" / ("isoseis.exe" if sys.platform == "win32" else "isoseis")
BAD_INPUT = 2
LONGEST_ON_WINDOWS = 32_000
# Windows delivers Ctrl-C only between waits.
POLL_SECONDS = 0.1
# Time to finish putting its files in place, which it does before it obeys.
GRACE_SECONDS = 10


@dataclass(frozen=True, kw_only=True)
class Progress:
    """How far a run has come.

    Attributes:
        message: What it is doing. The words may change between releases.
        fraction: How much is done, from 0 to 1.
    """

    message: str
    fraction: float


def cannot_start(cause: OSError) -> Error:
    if cause.errno == errno.E2BIG:
        return InputError("the overrides are too long for a command line", "put long lists in the job or in a file")
    return Error(f"cannot start {PROGRAM}: {cause.strerror}", "install the isoseis wheel for this system again")


def execute(arguments: list[str], progress: Callable[[Progress], object] | None) -> list[str]:
    """Returns the warnings. Whatever interrupts it, be that Ctrl-C or the callback, ends the program too."""
    warnings: list[str] = []
    others: list[str] = []
    error = None
    process = start(arguments)
    try:
        assert process.stderr
        for line in lines(process.stderr):
            message = parsed(line)
            match message.get("type"):
                case "progress" if progress:
                    progress(Progress(message=message["message"], fraction=message["fraction"]))
                case "warning":
                    warnings.append(message["message"])
                case "error":
                    error = message
                case None if line.strip():
                    others.append(line.rstrip())
        status = process.wait()
    finally:
        stop(process)
    if status == 0:
        return warnings + others
    kind = InputError if status == BAD_INPUT else Error
    if error:
        failure = kind(error["cause"], error["remedy"] or "", error["message"].removeprefix("error: "))
    else:
        how = f"was ended by signal {-status}" if status < 0 else f"ended with status {status}"
        failure = kind(f"isoseis {how}", "if memory ran out, use fewer threads" if not others else "")
    for text in [*(f"warning: {warning}" for warning in warnings), *others]:
        failure.add_note(text)
    raise failure


def start(arguments: list[str]) -> subprocess.Popen[bytes]:
    command, flags = [str(PROGRAM), "--messages=json", *arguments], 0
    if sys.platform == "win32":
        flags = subprocess.CREATE_NO_WINDOW
        if len(subprocess.list2cmdline(command)) > LONGEST_ON_WINDOWS:
            raise cannot_start(OSError(errno.E2BIG, "too long"))
    try:
        return subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            creationflags=flags,
        )
    except OSError as cause:
        raise cannot_start(cause) from cause
    except ValueError as cause:
        raise InputError(f"a path or an override cannot be passed on: {cause}", "remove that character") from None


def stop(process: subprocess.Popen[bytes]) -> None:
    try:
        process.terminate()
        process.wait(GRACE_SECONDS)
    except subprocess.TimeoutExpired:
        pass
    finally:
        process.kill()
        process.wait()


def lines(pipe: IO[bytes]) -> Iterator[str]:
    """A thread reads them, since Ctrl-C cannot interrupt a read on Windows."""
    waiting: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()

    def read() -> None:
        try:
            with closing(pipe):
                for line in pipe:
                    waiting.put(line)
        finally:
            waiting.put(None)

    threading.Thread(target=read, name="isoseis messages", daemon=True).start()
    while True:
        try:
            line = waiting.get(timeout=POLL_SECONDS)
        except queue.Empty:
            continue
        if line is None:
            return
        yield line.decode("utf-8", "replace")


def parsed(line: str) -> dict[str, Any]:
    """Empty for what a library or the system wrote."""
    try:
        message = json.loads(line)
    except ValueError:
        return {}
    return message if isinstance(message, dict) else {}
