"""QGIS's layers as files for the program. It must read what QGIS shows, so any layer that differs from its file is
copied."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsFeature,
    QgsFeatureRequest,
    QgsField,
    QgsFields,
    QgsProcessingFeatureSource,
    QgsProviderRegistry,
    QgsRasterFileWriter,
    QgsRasterLayer,
    QgsRasterNuller,
    QgsRasterPipe,
    QgsVectorFileWriter,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QDateTime, Qt, QTime

from .program import Cancelled
from .words import Refusal, tr


def file_of(layer: Any) -> Path | None:
    path = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source()).get("path")
    return Path(path) if path and os.path.exists(path) else None


def as_it_is(layer: Any) -> dict[str, str] | None:
    """The keys `file` and `layer`, if they give just what the layer holds."""
    path, provider = file_of(layer), layer.dataProvider()
    if path is None or layer.providerType() not in ("ogr", "gdal") or layer.crs() != provider.crs():
        return None
    if isinstance(layer, QgsRasterLayer):
        is_masked = provider.userNoDataValues(1) or provider.sourceHasNoDataValue(1) > provider.useSourceNoDataValue(1)
        return None if is_masked or Path(layer.source()) != path else {"file": path.absolute().as_posix()}
    options = dict(option.partition("=")[::2] for option in layer.source().split("|")[1:])
    # Joins and virtual fields are QGIS's alone.
    has_more = layer.fields().names() != provider.fields().names()
    if has_more or layer.isModified() or layer.subsetString() or set(options) - {"layername"}:
        return None
    # QGIS shows the first layer of a file, where the program would take the first with features, or all of a KML.
    if "layername" not in options and len(provider.subLayers()) > 1:
        return None
    named = {"layer": options["layername"]} if len(provider.subLayers()) > 1 or _has_layers(path, options) else {}
    return {"file": path.absolute().as_posix(), **named}


def _has_layers(path: Path, options: dict[str, str]) -> bool:
    return "layername" in options and path.suffix.lower() not in (".shp", ".csv", ".txt", ".geojson", ".json")


def copy_features(source: Any, path: Path, context: Any, feedback: Any) -> None:
    """`source` is a vector layer, or a part of one."""
    fields, moments = QgsFields(), []
    for at, field in enumerate(source.fields()):
        # As text, a time is not moved from this computer's zone to UTC.
        if field.isDateOrTime():
            moments.append(at)
            field = QgsField(field.name(), _text_type())
        fields.append(field)
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName, options.fileEncoding = "GPKG", "UTF-8"
    options.layerOptions = ["FID=isoseis_row", "GEOMETRY_NAME=isoseis_shape", "SPATIAL_INDEX=NO"]
    crs, transforms = source.sourceCrs(), context.transformContext()
    writer = QgsVectorFileWriter.create(str(path), fields, source.wkbType(), crs, transforms, options)
    try:
        if writer.hasError():
            raise _not_copied(source.sourceName(), writer.errorMessage())
        for feature in _features(source):
            if feedback.isCanceled():
                raise Cancelled
            values, copy = feature.attributes(), QgsFeature(fields)
            for at in moments:
                values[at] = _iso(values[at])
            copy.setAttributes(values)
            copy.setGeometry(feature.geometry())
            if not writer.addFeature(copy):
                raise _not_copied(source.sourceName(), writer.errorMessage())
    finally:
        # This closes the file.
        del writer


def _features(source: Any) -> Any:
    if isinstance(source, QgsProcessingFeatureSource):
        # The program judges the shapes, and says what it made of them.
        return source.getFeatures(QgsFeatureRequest(), QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks)
    return source.getFeatures()


def _text_type() -> Any:
    """Its name differs between Qt 5 and Qt 6."""
    return QgsVectorLayer("None?field=text:string", "", "memory").fields()[0].type()


def _iso(moment: Any) -> str | None:
    if not hasattr(moment, "isValid") or moment.isNull():
        return None
    has_time = isinstance(moment, (QDateTime, QTime))
    return str(moment.toString(Qt.DateFormat.ISODateWithMs if has_time else Qt.DateFormat.ISODate))


def copy_raster(layer: Any, path: Path, context: Any) -> None:
    provider = layer.dataProvider()
    if provider.xSize() == 0:
        picture = tr(
            "The layer “{}” is a picture from a map service, and has no values. Choose a raster file.",
            "Layer “{}” adalah gambar dari layanan peta, dan tidak memiliki nilai. Pilih berkas raster.",
        )
        raise Refusal(picture.format(layer.name()))
    pipe, nuller = QgsRasterPipe(), QgsRasterNuller()
    pipe.set(provider.clone())
    nuller.setNoData(1, provider.userNoDataValues(1))
    pipe.insert(1, nuller)
    writer = QgsRasterFileWriter(str(path))
    size = (provider.xSize(), provider.ySize())
    if status := writer.writeRaster(pipe, *size, provider.extent(), layer.crs(), context.transformContext()):
        raise _not_copied(layer.name(), f"QGIS: {status}")


def _not_copied(name: str, cause: str) -> Refusal:
    failed = tr(
        "The layer “{}” cannot be copied for isoseis: {}. Export it as a file, and choose that.",
        "Layer “{}” tidak dapat disalin untuk isoseis: {}. Ekspor layer itu menjadi berkas, lalu pilih berkasnya.",
    )
    return Refusal(failed.format(name, cause))
