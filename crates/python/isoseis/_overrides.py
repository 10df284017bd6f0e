"""Python's values as the program's `--set` arguments."""

import datetime
import os
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from ._errors import InputError

ESCAPES = {code: f"\\u{code:04x}" for code in [*range(0x20), 0x7F, ord('"'), ord("\\")]}


def assignments(job: Path, overrides: Mapping[str, object] | None) -> list[str]:
    if not isinstance(overrides, Mapping | None) or not all(isinstance(key, str) for key in overrides or {}):
        raise InputError("`overrides` is not a dictionary of keys and values", 'write overrides={"grid.cell": 0.005}')
    return [f"--set={key}={typed(job, key, value)}" for key, value in (overrides or {}).items()]


def typed(job: Path, key: str, value: object) -> str:
    if value is None:
        return ""
    # The settings of OpenQuake's job.ini have no dot in their names, and no quotes around their values.
    if job.suffix.lower() == ".ini" and "." not in key and isinstance(value, str | os.PathLike):
        return value if isinstance(value, str) else os.path.abspath(value)
    return toml(key, value)


def toml(key: str, value: object) -> str:
    match value:
        case bool():
            return str(value).lower()
        case np.floating():
            # A float32 of 0.1 is meant as 0.1.
            return repr(float(str(value)))
        case np.generic() | np.ndarray() if value.dtype.kind not in "mM":
            return toml(key, list(np.asarray(value)) if np.ndim(value) else value.item())
        case int():
            return str(int(value))
        case float():
            return repr(float(value))
        case str():
            return f'"{value.translate(ESCAPES)}"'
        case os.PathLike():
            return toml(key, os.path.abspath(value))
        case datetime.date():
            return toml(key, value.isoformat())
        case list() | tuple() | range():
            return f"[{', '.join(toml(key, item) for item in value)}]"
        case Mapping():
            return f"{{{', '.join(f'{toml(key, str(name))} = {toml(key, item)}' for name, item in value.items())}}}"
    cause = f"the override of `{key}` holds a {type(value).__name__}, which a job cannot"
    raise InputError(cause, "give text, a path, a number, a date, True or False, or a list or dictionary of those")
