"""A page for the Results Viewer, for the commands that write no report."""

from __future__ import annotations

import csv
import io
from html import escape
from pathlib import Path
from urllib.parse import quote

from ..words import language, tr

STYLE = (
    "body { font: 15px sans-serif; margin: 2em } img { width: 100%; max-width: 640px } li { color: #8a4b00 }"
    "table { border-collapse: collapse; margin: 1.5em 0 } th, td { border: 1px solid #ccc; padding: 3px 8px }"
    "td { white-space: nowrap }"
)


def write_page(path: Path, title: str, warnings: list[str], charts: list[str], tables: list[bytes]) -> None:
    """`tables` are CSV, as the program prints them."""
    parts = [f'<!DOCTYPE html><html lang="{language()}"><meta charset="utf-8"><style>{STYLE}</style>']
    parts.append(f"<title>{escape(title)}</title><h1>{escape(title)}</h1>")
    if warnings:
        parts += [f"<h2>{tr('Warnings', 'Peringatan')}</h2><ul>", *(f"<li>{escape(own)}" for own in warnings), "</ul>"]
    parts += [f'<img src="{quote(name)}" alt="{escape(name)}">' for name in charts]
    for table in tables:
        rows = enumerate(csv.reader(io.StringIO(table.decode("utf-8-sig", "replace"))))
        cells = ("".join(f"<{'td' if at else 'th'}>{escape(cell)}" for cell in row) for at, row in rows)
        parts += ["<table>", *(f"<tr>{row}" for row in cells), "</table>"]
    path.write_bytes("\n".join(parts).encode())
