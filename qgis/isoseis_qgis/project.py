"""Puts a run's maps into the open project, and takes earlier ones out of it."""

from __future__ import annotations

import threading
import zipfile
from pathlib import Path
from typing import Any, Callable

from qgis.core import (
    QgsLayerDefinition,
    QgsLayerTree,
    QgsLayerTreeGroup,
    QgsPathResolver,
    QgsReadWriteContext,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QCoreApplication, QObject, QThread, pyqtSignal, pyqtSlot
from qgis.PyQt.QtXml import QDomDocument

from .layers import file_of
from .words import Refusal, tr


class _MainThread(QObject):  # type: ignore[misc]
    """Only the main thread may change a project, and algorithms run on others."""

    asked = pyqtSignal(object)

    def __init__(self) -> None:
        super().__init__()
        self.asked.connect(self._do)

    @pyqtSlot(object)  # type: ignore[untyped-decorator]
    def _do(self, work: Callable[[], None]) -> None:
        work()


_MAIN = _MainThread()


def on_main_thread(work: Callable[[], object], is_cancelled: Callable[[], bool] = lambda: True) -> None:
    """Waits for the work, unless cancelled."""
    if QThread.currentThread() == QCoreApplication.instance().thread():
        work()
        return
    done = threading.Event()

    def work_and_tell() -> None:
        try:
            work()
        finally:
            done.set()

    _MAIN.asked.emit(work_and_tell)
    while not is_cancelled() and not done.wait(0.05):
        pass


def unload(project: Any, goes: Callable[[Path], bool]) -> list[Any]:
    """Windows cannot replace a file that QGIS has open. Returns what `put_back` needs."""
    ids = {key for key, layer in project.mapLayers().items() if (path := file_of(layer)) and goes(path)}
    nodes, kept = _holding_only(project.layerTreeRoot(), ids), []
    for node in nodes:
        document = QDomDocument("qgis-layer-definition")
        QgsLayerDefinition.exportLayerDefinition(document, [node], QgsReadWriteContext())
        kept.append((document, _place(node)))
    for node in nodes:
        node.parent().removeChildNode(node)
    project.removeMapLayers([key for key in ids if project.mapLayer(key)])
    return kept


def _holding_only(group: Any, ids: set[str]) -> list[Any]:
    nodes = []
    for node in group.children():
        held = {node.layerId()} if QgsLayerTree.isLayer(node) else set(node.findLayerIds())
        if held and held <= ids:
            nodes.append(node)
        elif QgsLayerTree.isGroup(node):
            nodes += _holding_only(node, ids)
    return nodes


def _place(node: Any) -> list[int]:
    """Its number in each group, from the root down."""
    parent = node.parent()
    return [] if parent is None else [*_place(parent), parent.children().index(node)]


def put_back(project: Any, kept: list[Any]) -> None:
    for document, place in kept:
        _add(project, document, QgsReadWriteContext(), place)


def _add(project: Any, definition: Any, context: Any, place: list[int]) -> None:
    holder = QgsLayerTreeGroup()
    is_loaded, cause = QgsLayerDefinition.loadLayerDefinition(definition, project, holder, context)
    if not is_loaded:
        raise Refusal(tr("The maps cannot be loaded: {}", "Peta tidak dapat dimuat: {}").format(cause))
    group = project.layerTreeRoot()
    for at in place[:-1]:
        # The user may have moved things meanwhile.
        group = next(filter(QgsLayerTree.isGroup, group.children()[at : at + 1]), group)
    group.insertChildNodes(min(place[-1], len(group.children())), [node.clone() for node in holder.children()])


def load_maps(project: Any, path: Path) -> None:
    """Adds the groups of the run's own project, with their styles, as one group."""
    made, definition = QDomDocument(), QDomDocument("qgis-layer-definition")
    with zipfile.ZipFile(path) as archive:
        made.setContent(archive.read("map.qgs"))
    root = made.documentElement()
    group = definition.createElement("layer-tree-group")
    for name, value in [("name", root.attribute("projectname")), ("checked", "Qt::Checked"), ("expanded", "1")]:
        group.setAttribute(name, value)
    # The base map comes after the maps, and would hide the user's own layers.
    is_wanted, is_empty = True, not project.mapLayers()
    for own in _children(root.firstChildElement("layer-tree-group")):
        if (is_wanted or is_empty) and own.attribute("checked") == "Qt::Checked":
            group.appendChild(definition.importNode(own, True))
        is_wanted = is_wanted and not own.hasAttribute("mutually-exclusive")
    nodes = group.elementsByTagName("layer-tree-layer")
    ids = {nodes.at(at).toElement().attribute("id") for at in range(nodes.count())}
    top = definition.appendChild(definition.createElement("qlr"))
    top.appendChild(definition.createElement("layer-tree-group")).appendChild(group)
    layers = top.appendChild(definition.createElement("maplayers"))
    for layer in _children(root.firstChildElement("projectlayers")):
        if layer.firstChildElement("id").text() in ids:
            layers.appendChild(definition.importNode(layer, True))
    context = QgsReadWriteContext()
    context.setPathResolver(QgsPathResolver(path.as_posix()))
    _add(project, definition, context, [0])


def _children(element: Any) -> list[Any]:
    nodes = element.childNodes()
    return [nodes.at(at).toElement() for at in range(nodes.count()) if nodes.at(at).isElement()]


def load_vectors(project: Any, title: str, files: dict[str, Path], style: Callable[[Any], None]) -> None:
    group = project.layerTreeRoot().insertGroup(0, title)
    for name, path in files.items():
        layer = QgsVectorLayer(str(path), name, "ogr")
        style(layer)
        group.addLayer(project.addMapLayer(layer, False))
