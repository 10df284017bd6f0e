"""The plugin's own files in an output folder: the job or the commands, and copies of the layers."""

from __future__ import annotations

import json
import re
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from .words import Refusal, tr

MARK = "# Written by the isoseis plugin for QGIS."


class Workspace:
    def __init__(self, folder: Path, record: str, others: Sequence[str] = ()) -> None:
        """`record` starts with the mark, and so shows that the others are ours too."""
        self.folder, self.record = folder, folder / record
        kind = re.split(r"[.-]", record)[0]
        self.inputs = folder / f"{kind}-inputs"
        self._own = [self.record, self.inputs, *(folder / name for name in others)]
        self._aside = folder / f".{kind}-earlier"

    def will_replace(self, path: Path, listed: set[Path]) -> bool:
        path = path.resolve()
        return path in listed or any(own.resolve() in (path, path.parent) for own in self._own)

    def listed(self, record: str) -> set[Path]:
        """The files that the program wrote here before, by its own record."""
        try:
            names = json.loads((self.folder / record).read_bytes())["files"]
            return {(self.folder / name).resolve() for name in names}
        except (OSError, ValueError, LookupError, TypeError):
            return set()

    def new_input(self, title: str, ending: str) -> Path:
        self.inputs.mkdir(exist_ok=True)
        stem = re.sub(r"[^\w-]+", "_", title).strip("_-")[:40].lower() or "layer"
        # Windows keeps these names for devices.
        stem += "_" * bool(re.fullmatch(r"con|prn|aux|nul|(com|lpt)\d", stem))
        path, number = self.inputs / f"{stem}{ending}", 1
        while path.exists():
            number += 1
            path = self.inputs / f"{stem}_{number}{ending}"
        return path

    def write_record(self, lines: Sequence[str]) -> None:
        self.record.write_bytes("\n".join([MARK, *lines, ""]).encode("utf-8", "replace"))

    @contextmanager
    def replacing(self) -> Iterator[None]:
        """If the run fails, the earlier files come back, and so still belong to the maps beside them."""
        self.folder.mkdir(parents=True, exist_ok=True)
        if not self.record.exists():
            # QGIS ended in the middle of a run.
            self._bring_back()
        earlier = [path for path in self._own if path.exists()]
        if earlier and not (self.record.is_file() and MARK.encode() in self.record.read_bytes()[:100]):
            foreign = tr(
                "{} was not written by this plugin, and would be replaced. Move it away, or choose another folder.",
                "{} tidak ditulis oleh plugin ini, dan akan tertimpa. Pindahkan, atau pilih folder lain.",
            )
            raise Refusal(foreign.format(earlier[0]))
        _remove(self._aside)
        self._aside.mkdir()
        try:
            for path in earlier:
                path.rename(self._aside / path.name)
        except OSError:
            self._bring_back()
            raise
        try:
            self.write_record([])
            yield
        except BaseException:
            if earlier:
                for path in self._own:
                    _remove(path)
            self._bring_back()
            raise
        shutil.rmtree(self._aside, ignore_errors=True)

    def _bring_back(self) -> None:
        for path in self._own:
            if (self._aside / path.name).exists():
                _remove(path)
                (self._aside / path.name).rename(path)
        shutil.rmtree(self._aside, ignore_errors=True)


def _remove(path: Path) -> None:
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)
