"""Opens FOLDER/map.qgz in headless QGIS, saves its canvas and layouts in PICTURES, and prints what it found as JSON.

Usage, with the Python that has QGIS: open_project.py FOLDER PICTURES
"""

import json
import os
import sys
from pathlib import Path
from typing import Any

from qgis.core import (
    Qgis,
    QgsApplication,
    QgsLayerTreeModel,
    QgsLayoutExporter,
    QgsMapRendererSequentialJob,
    QgsMapSettings,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QSize
from qgis.PyQt.QtGui import QImage


def colours(image: Any) -> dict[str, int]:
    """How many of a lattice of pixels have each opaque colour."""
    counts: dict[str, int] = {}
    for y in range(0, image.height(), 3):
        for x in range(0, image.width(), 3):
            if (colour := image.pixelColor(x, y)).alpha() == 255:
                counts[colour.name()] = counts.get(colour.name(), 0) + 1
    return counts


def rendered(project: Any, layers: list[Any], width: int) -> Any:
    settings = QgsMapSettings()
    settings.setLayers(layers)
    settings.setDestinationCrs(project.crs())
    settings.setTransformContext(project.transformContext())
    settings.setOutputSize(QSize(width, width * 3 // 4))
    settings.setExtent(project.viewSettings().defaultViewExtent())
    settings.setBackgroundColor(project.backgroundColor())
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    return job.renderedImage()


def style(layer: Any) -> list[Any]:
    """The renderer, then each colour and label. A layer without a style gets random colours, or grey."""
    if isinstance(layer, QgsRasterLayer):
        items = [(label, colour) for label, colour in layer.renderer().legendSymbologyItems()]
    else:
        items = [(item.label(), item.symbol().color()) for item in layer.renderer().legendSymbolItems()]
    return [layer.renderer().type(), [[label, colour.name()] for label, colour in items]]


def describe(project: Any, layer: Any) -> dict[str, Any]:
    path, is_raster = layer.source().split("|")[0], isinstance(layer, QgsRasterLayer)
    found: dict[str, Any] = {"file": Path(path).name, "folder": str(Path(path).parent), "valid": layer.isValid()}
    if not layer.isValid():
        return found
    alone = QgsRasterLayer(path) if is_raster else QgsVectorLayer(path)
    found |= {"style": style(layer), "dropped_in": style(alone), "drawn": len(colours(rendered(project, [layer], 300)))}
    if not is_raster:
        features = list(layer.getFeatures())
        found["invalid"] = sum(not feature.geometry().isGeosValid() for feature in features)
        found["names"] = [feature["name"] for feature in features] if "name" in layer.fields().names() else []
    return found


def files(layers: list[Any]) -> list[str]:
    return [Path(layer.source().split("|")[0]).name for layer in layers]


def themes(project: Any) -> dict[str, Any]:
    """The files that each theme shows, and those that show once its group is ticked by hand."""
    root, collection = project.layerTreeRoot(), project.mapThemeCollection()
    model, found = QgsLayerTreeModel(root), {}
    groups = next(group for group in root.findGroups() if group.isMutuallyExclusive()).findGroups()
    for group in groups:
        group.setItemVisibilityChecked(True)
        found[group.name()] = {"ticked": files(root.checkedLayers())}
    for name in collection.mapThemes():
        collection.applyTheme(name, root, model)
        found[name]["shown"] = files(root.checkedLayers())
    return found


def export(layout: Any, stem: Path) -> dict[str, Any]:
    """Of an atlas, the first page."""
    atlas, pages = layout.atlas(), 0
    if atlas.enabled() and atlas.beginRender() and atlas.first():
        pages = atlas.count()
    exporter, settings = QgsLayoutExporter(layout), QgsLayoutExporter.ImageExportSettings()
    settings.dpi = 120
    outcomes = [
        exporter.exportToImage(f"{stem}.png", settings),
        exporter.exportToPdf(f"{stem}.pdf", QgsLayoutExporter.PdfExportSettings()),
    ]
    items = [item for item in layout.items() if hasattr(item, "id")]
    found = {
        "name": layout.name(),
        "pages": pages,
        "exported": all(outcome == QgsLayoutExporter.Success for outcome in outcomes),
        "page": colours(QImage(f"{stem}.png")),
        "items": [item.id() for item in items],
        "labels": {item.id(): item.currentText() for item in items if hasattr(item, "currentText")},
        "map_mm": layout.itemById("map").rect().width(),
        "drawn": files(layout.itemById("map").layersToRender()),
    }
    atlas.endRender()
    return found


def main(folder: Path, pictures: Path) -> dict[str, Any]:
    errors: list[str] = []

    def heard(message: str, _tag: str, level: int) -> None:
        if level in (Qgis.Warning, Qgis.Critical):
            errors.append(message)

    QgsApplication.messageLog().messageReceived.connect(heard)
    project = QgsProject.instance()
    if not project.read(str(folder / "map.qgz")):
        sys.exit(project.error())
    canvas = rendered(project, project.layerTreeRoot().checkedLayers(), 1200)
    canvas.save(str(pictures / "canvas.png"))
    layouts = project.layoutManager().printLayouts()
    found = {
        "title": project.title(),
        "crs": project.crs().authid(),
        "canvas": colours(canvas),
        "version": Qgis.QGIS_VERSION,
        "layouts": [export(layout, pictures / f"layout{number}") for number, layout in enumerate(layouts)],
        "themes": themes(project),
        "layers": [describe(project, layer) for layer in project.mapLayers().values()],
        "errors": errors,
    }
    project.clear()
    return found


if __name__ == "__main__":
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    application = QgsApplication([], False, str(Path(sys.argv[2]) / "profile"))
    application.initQgis()
    print(json.dumps(main(Path(sys.argv[1]), Path(sys.argv[2]))), flush=True)
    # QGIS 3.22 may crash while Python tears it down.
    os._exit(0)
