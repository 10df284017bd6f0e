"""One run's parameters, and the folder and log that go with them."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from qgis.core import (
    NULL,
    QgsMapLayer,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingUtils,
    QgsProperty,
    QgsRasterLayer,
    QgsVectorLayer,
)

from . import layers
from .program import Message
from .words import Refusal, tr
from .workspace import Workspace


class Form:
    def __init__(
        self, algorithm: Any, parameters: dict[str, Any], context: Any, feedback: Any, workspace: Workspace
    ) -> None:
        self.algorithm, self.parameters, self.context = algorithm, parameters, context
        self.feedback, self.workspace = feedback, workspace
        self.warnings: list[str] = []
        self._stage = ""

    def given(self, name: str) -> Any:
        """As it came, or None. QGIS's own readers would put a default in the place of a wrong value."""
        definition = self.algorithm.parameterDefinition(name)
        value = self.parameters.get(name)
        if isinstance(value, QgsProperty):
            value = value.value(self.context.expressionContext())[0]
        if is_blank(value) and (name not in self.parameters or value is None):
            value = definition.defaultValue()
        if definition.type() == "boolean":
            # `qgis_process` gives the text "false".
            return self.algorithm.parameterAsBool({name: value}, name, self.context)
        return None if is_blank(value) else value

    def paths(self, name: str) -> Iterator[Path]:
        """Of the files behind a parameter's layers."""
        given = self.given(name)
        for value in given if isinstance(given, list) else [given] * (given is not None):
            is_part = isinstance(value, QgsProcessingFeatureSourceDefinition)
            found = self._find(value.source.staticValue() if is_part else value)
            if path := found if isinstance(found, Path) or found is None else layers.file_of(found):
                yield path

    def _find(self, value: Any) -> Any:
        """A layer, or a file that QGIS need not be able to read."""
        if isinstance(value, QgsMapLayer):
            return value
        loaded = QgsProcessingUtils.mapLayerFromString(str(value), self.context, False)
        if loaded is None and os.path.exists(str(value)):
            return Path(str(value)).absolute()
        return loaded or QgsProcessingUtils.mapLayerFromString(str(value), self.context, True)

    def file(self, name: str, value: Any) -> dict[str, str]:
        """The keys `file` and `layer` for a layer, which is copied if need be."""
        is_part = isinstance(value, QgsProcessingFeatureSourceDefinition)
        found = self.algorithm.parameterAsSource(self.parameters, name, self.context) if is_part else self._find(value)
        if isinstance(found, Path):
            return {"file": found.as_posix()}
        if not (
            found is not None and is_part or isinstance(found, (QgsVectorLayer, QgsRasterLayer)) and found.isValid()
        ):
            unfit = tr(
                "{}: there is no file, and no raster or vector layer, “{}”. Choose another.",
                "{}: tidak ada berkas, layer raster, atau layer vektor “{}”. Pilih yang lain.",
            )
            shown = value.name() if isinstance(value, QgsMapLayer) else value.source.staticValue() if is_part else value
            raise Refusal(unfit.format(self.algorithm.parameterDefinition(name).description(), shown))
        if not is_part and (keys := layers.as_it_is(found)):
            return keys
        if isinstance(found, QgsRasterLayer):
            path = self.workspace.new_input(found.name(), ".tif")
            layers.copy_raster(found, path, self.context)
        else:
            path = self.workspace.new_input(found.sourceName(), ".gpkg")
            layers.copy_features(found, path, self.context, self.feedback)
        return {"file": path.as_posix()}

    def hear(self, message: Message) -> None:
        kind, text = message["type"], str(message.get("message", ""))
        if kind == "progress":
            self.feedback.setProgress(100 * message["fraction"])
            if text != self._stage:
                self._stage = text
                self.feedback.setProgressText(text[:1].upper() + text[1:])
        elif kind == "account":
            self.print(text)
        elif kind == "warning":
            self.warn(text)
        elif text:
            self.feedback.pushInfo(tr("Note: ", "Catatan: ") + text)

    def warn(self, text: str) -> None:
        self.warnings.append(text)
        self.feedback.pushWarning(tr("Warning: ", "Peringatan: ") + text)

    def print(self, text: str) -> None:
        """The log is HTML, which would close up the columns."""
        self.feedback.pushConsoleInfo(re.sub(r"  +", lambda gap: "\u00a0" * len(gap[0]), text.rstrip()))


def is_blank(value: Any) -> bool:
    if isinstance(value, (str, list)):
        return not (value.strip() if isinstance(value, str) else value)
    return value is None or (type(value) is type(NULL) and value.isNull())
