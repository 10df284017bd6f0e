"""The entry of isoseis in the Processing toolbox."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingProvider

from .algorithms import ALL
from .algorithms.base import icon
from .program import Program, installed
from .words import tr


class Provider(QgsProcessingProvider):  # type: ignore[misc]
    def id(self) -> str:
        return "isoseis"

    def name(self) -> str:
        return "isoseis"

    def longName(self) -> str:
        return tr("isoseis: earthquake hazard maps", "isoseis: peta bahaya gempa")

    def icon(self) -> Any:
        return icon()

    def versionInfo(self) -> str:
        program = installed()
        return f"{program.schema['x-version']} ({program.path})" if isinstance(program, Program) else ""

    def loadAlgorithms(self) -> None:
        installed.cache_clear()
        for algorithm in ALL:
            self.addAlgorithm(algorithm())
