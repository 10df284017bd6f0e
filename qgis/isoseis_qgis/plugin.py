"""What QGIS calls: it adds the provider, and in a window also a menu."""

from __future__ import annotations

import html
from functools import partial
from typing import Any

from qgis.core import Qgis, QgsApplication
from qgis.PyQt import sip

from .algorithms.base import icon
from .program import Program, installed
from .provider import Provider
from .words import tr

MENU = "&isoseis"


class Plugin:
    def __init__(self, iface: Any) -> None:
        self.iface = iface
        self.provider: Provider | None = None
        self.menu: Any = None
        self.asking: Any = None

    def initProcessing(self) -> None:
        if self.provider is None:
            self.provider = Provider()
            QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        self.initProcessing()
        self.menu = self.iface.pluginMenu().addMenu(icon(), MENU)
        self.menu.aboutToShow.connect(self._fill_menu)
        self._fill_menu()
        if not isinstance(installed(), Program):
            self._ask_for_program()

    def unload(self) -> None:
        self._stop_asking()
        if self.menu is not None:
            self.iface.pluginMenu().removeAction(self.menu.menuAction())
            self.menu.deleteLater()
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider(self.provider.id())
        self.provider = self.menu = None

    def _fill_menu(self) -> None:
        from .algorithms import ALL

        self.menu.clear()
        for algorithm in (kind() for kind in ALL):
            action = self.menu.addAction(algorithm.displayName() + "…")
            action.triggered.connect(partial(self._open, algorithm.name()))
        self.menu.addSeparator()
        self.menu.addAction(tr("Settings…", "Pengaturan…")).triggered.connect(self._settings)

    def _open(self, name: str, _checked: bool = False) -> None:
        if not isinstance(installed(), Program):
            self._settings()
        if isinstance(installed(), Program):
            import processing

            processing.execAlgorithmDialog(f"isoseis:{name}")

    def _settings(self) -> None:
        from .settings import Settings

        if Settings(self.iface.mainWindow()).exec() and self.provider is not None:
            self.provider.refreshAlgorithms()
        if isinstance(installed(), Program):
            self._stop_asking()

    def _stop_asking(self) -> None:
        # The user may have closed the message.
        if self.asking is not None and not sip.isdeleted(self.asking):
            self.iface.messageBar().popWidget(self.asking)
        self.asking = None

    def _ask_for_program(self) -> None:
        from qgis.PyQt.QtWidgets import QPushButton

        text = tr("The plugin needs the program isoseis.", "Plugin ini memerlukan program isoseis.")
        self.asking = message = self.iface.messageBar().createMessage("isoseis", html.escape(text))
        button = QPushButton(tr("Set it up…", "Siapkan…"))
        button.clicked.connect(self._settings)
        message.layout().addWidget(button)
        self.iface.messageBar().pushWidget(message, Qgis.MessageLevel.Warning, 0)
