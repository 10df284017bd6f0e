"""What the benchmarks share: paths, a timer, and the way results are printed."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
ISOSEIS = ROOT / "target" / "release" / "isoseis"
# The virtual environment that holds OpenQuake, if `make bench` was given one.
OPENQUAKE = Path(os.environ["OPENQUAKE"]).expanduser() if os.environ.get("OPENQUAKE") else None
# An earlier build of isoseis, if `make bench` was given one.
BASELINE = Path(os.environ["BASELINE"]).expanduser() if os.environ.get("BASELINE") else None

Command = Sequence[str | Path]


@dataclass(frozen=True, order=True)
class Timing:
    seconds: float
    megabytes: float
    output: str

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


def timed(command: Command, repeat: int = 1, env: dict[str, str] | None = None) -> Timing:
    """The fastest of `repeat` runs, with that run's peak memory and standard output.

    An earlier build takes turns with ours, so that both meet the same noise, and ours runs last.
    """
    if not BASELINE or command[0] != ISOSEIS:
        return min(timed_alone(command, env) for _ in range(repeat))
    turns = [(timed_alone([BASELINE, *command[1:]], env), timed_alone(command, env)) for _ in range(repeat)]
    earlier, ours = min(turn[0] for turn in turns), min(turn[1] for turn in turns)
    show("  the earlier build", f"{earlier}: {earlier.seconds / ours.seconds:.2f} times as long as this one")
    return ours


def timed_alone(command: Command, env: dict[str, str] | None = None) -> Timing:
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        # Without CI, OpenQuake asks its makers' server for its latest version.
        process = subprocess.Popen(command, stdout=output, stderr=errors, env={**os.environ, "CI": "1", **(env or {})})
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if process.returncode:
            sys.exit(f"{' '.join(map(str, command))} failed:\n{errors.read()}")
        return Timing(seconds, usage.ru_maxrss / 1024, output.read())


def run_job(job: Path, out: Path, *more: str, threads: int = 2) -> Command:
    return [ISOSEIS, "run", job, "-o", out, "--quiet", "--threads", str(threads), *more]


def show(label: str, result: object) -> None:
    print(f"  {label:<58} {result}", flush=True)


def show_one_thread(one: Timing, two: Timing) -> None:
    show("on one thread", f"{one}: {one.seconds / two.seconds:.2f} times as long")


def left_out(what: str) -> None:
    show(what, "left out: give OPENQUAKE=FOLDER")
