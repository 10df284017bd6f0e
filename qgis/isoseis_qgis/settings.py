"""The dialog in which the user chooses the program and the language."""

from __future__ import annotations

import os
from typing import Any

from qgis.core import QgsSettings
from qgis.gui import QgsFileWidget
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QLabel, QVBoxLayout

from . import program, words
from .words import Refusal, tr


class Settings(QDialog):  # type: ignore[misc]
    def __init__(self, parent: Any) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("isoseis settings", "Pengaturan isoseis"))
        self.resize(620, 220)
        self.path = QgsFileWidget()
        self.path.setFilter(f"isoseis ({program.NAME})")
        self.path.setFilePath(str(QgsSettings().value(program.SETTING, "")))
        self.path.lineEdit().setPlaceholderText(tr("Look in the usual places", "Cari di tempat yang lazim"))
        self.status = QLabel()
        self.status.setTextFormat(Qt.TextFormat.PlainText)
        self.status.setWordWrap(True)
        self.language = QComboBox()
        for name, code in [(tr("As QGIS", "Seperti QGIS"), ""), ("English", "en"), ("Bahasa Indonesia", "id")]:
            self.language.addItem(name, code)
        self.language.setCurrentIndex(max(0, self.language.findData(QgsSettings().value(words.SETTING, ""))))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        rows, layout = QFormLayout(), QVBoxLayout(self)
        rows.addRow(tr("Language", "Bahasa"), self.language)
        rows.addRow(tr("Program", "Program"), self.path)
        layout.addLayout(rows)
        layout.addWidget(self.status)
        layout.addStretch()
        layout.addWidget(buttons)
        self.path.fileChanged.connect(self._try)
        self._try()

    def _try(self) -> None:
        try:
            found = program.locate(self.path.filePath() or os.environ.get(program.VARIABLE, ""))
            ready = tr("isoseis {} is ready: {}", "isoseis {} siap dipakai: {}")
            self.status.setText(ready.format(found.schema["x-version"], found.path))
        except Refusal as refusal:
            self.status.setText(str(refusal))

    def accept(self) -> None:
        QgsSettings().setValue(program.SETTING, self.path.filePath())
        QgsSettings().setValue(words.SETTING, self.language.currentData())
        super().accept()
