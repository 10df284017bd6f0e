"""A job, and its text as TOML."""

from __future__ import annotations

import json
import re
from typing import Any

from .words import Refusal, tr

NAME = r"""[A-Za-z0-9_-]+|"[^"]*"|'[^']*'"""


class Typed(str):
    """A value that the user has already written as TOML."""


class Job:
    def __init__(self) -> None:
        self.values: dict[str, Any] = {}

    def put(self, key: str, value: Any) -> None:
        """`key` is dotted, as in `grid.cell`."""
        *sections, last = (name.strip("\"'") for name in re.findall(NAME, key))
        table = self.values
        for name in sections:
            if not isinstance(table.get(name), dict):
                table[name] = {}
            table = table[name]
        table[last] = value

    def lines(self) -> list[tuple[str, str]]:
        """Each line after the key or section that it is about."""
        top = {name: value for name, value in self.values.items() if not isinstance(value, dict)}
        lines = [(name, _assignment(name, value)) for name, value in top.items()]
        for section, table in self.values.items():
            if section not in top:
                lines += [("", ""), (section, f"[{_name(section)}]")]
                lines += [(f"{section}.{name}", _assignment(name, value)) for name, value in table.items()]
        return lines


def assignments(text: str) -> list[tuple[str, Typed]]:
    """Of lines such as `grid.cell = 0.01`. After a `[section]`, keys are that section's."""
    dotted, section, found = rf"(?:{NAME})(?:\.(?:{NAME}))*", "", []
    for line in filter(None, map(str.strip, text.splitlines())):
        if header := re.fullmatch(rf"\[\s*({dotted})\s*\]\s*(#.*)?", line):
            section = header[1] + "."
        elif pair := re.fullmatch(rf"({dotted})\s*=\s*(.+)", line):
            found.append((section + pair[1], Typed(pair[2])))
        elif not line.startswith("#"):
            wrong = tr(
                "“{}” is not a key of a job. Write each on one line, as in: site.measured = true",
                "“{}” bukan kunci pekerjaan. Tulis tiap kunci dalam satu baris, misalnya: site.measured = true",
            )
            raise Refusal(wrong.format(line))
    return found


def _assignment(name: str, value: Any) -> str:
    return f"{_name(name)} = {_spelt(value)}"


def _name(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else _spelt(name)


def _spelt(value: Any) -> str:
    if isinstance(value, Typed):
        return value
    if isinstance(value, dict):
        return "{ " + ", ".join(_assignment(*pair) for pair in value.items()) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(_spelt, value)) + "]"
    if isinstance(value, float):
        return f"{value:.15g}"
    # JSON's escapes are TOML's, but for this one character.
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
