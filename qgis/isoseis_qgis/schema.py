"""What the installed program says of a job's keys. Without a program, nothing is known."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from .program import Program, installed


def _whole() -> dict[str, Any]:
    program = installed()
    return program.schema if isinstance(program, Program) else {}


def _forms(shape: dict[str, Any]) -> Iterator[dict[str, Any]]:
    yield shape
    for inner in shape.get("anyOf", [shape["items"]] if "items" in shape else []):
        yield from _forms(inner)


def said(key: str, keyword: str) -> Any:
    """As in `said("scenario.region", "enum")`."""
    shape = _whole()
    for name in key.split("."):
        shape = shape.get("properties", {}).get(name, {})
    return next((form[keyword] for form in _forms(shape) if keyword in form), None)


def choices_of_flag(command: str, flag: str) -> list[str]:
    return list(_whole().get("x-flags", {}).get(command, {}).get(flag, []))
