"""A list to tick for QGIS before 3.34, whose own shows the names of a multiple choice as blank rows."""

from __future__ import annotations

from typing import Any

from processing.gui.wrappers import WidgetWrapper
from qgis.gui import QgsCheckableComboBox
from qgis.PyQt.QtCore import Qt

from .fields import items


class Ticks(WidgetWrapper):  # type: ignore[misc]
    def createWidget(self) -> Any:
        box = QgsCheckableComboBox()
        box.addItems(self.parameterDefinition().options())
        return box

    def setValue(self, value: Any) -> None:
        ticked = items(value or [])
        for at in range(self.widget.count()):
            is_ticked = self.widget.itemText(at) in ticked
            self.widget.setItemCheckState(at, Qt.CheckState.Checked if is_ticked else Qt.CheckState.Unchecked)

    def value(self) -> str | list[str]:
        # These releases lose a list of names in the history, and refuse an empty text.
        return ",".join(self.widget.checkedItems()) or []
