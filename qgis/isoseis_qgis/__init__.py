"""isoseis in QGIS's Processing toolbox. The plugin writes a job and starts the program, which does all the science."""

from typing import Any


def classFactory(iface: Any) -> Any:
    from .plugin import Plugin

    return Plugin(iface)
