"""The fields of a dialog. Each makes its parameter, and gives the value of one key of the job or flag of a command."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qgis import core

from .form import Form, is_blank
from .schema import said
from .words import Refusal, language, tr

LON_LAT = "EPSG:4326"


@dataclass
class Field:
    name: str
    label: str
    # A dotted key, or a flag. Without one, the algorithm reads the field itself.
    key: str = ""
    # None for the program's own, and "" for none.
    default: Any = None
    required: bool = False
    advanced: bool = False
    # The field without which this one means nothing.
    needs: str = ""
    # Where the schema describes it, if not at `key`.
    like: str = ""

    def parameter(self) -> Any:
        default = self._said("default") if self.default is None else self.default
        default = None if is_blank(default) else default
        parameter = self._parameter(default, not self.required and default is None)
        if self.advanced:
            parameter.setFlags(parameter.flags() | core.QgsProcessingParameterDefinition.Flag.FlagAdvanced)
        about = self._said("description") if language() == "en" else None
        parameter.setHelp(" ".join(filter(None, [about and f"{about}.", self.key and f"({self.key})"])))
        return parameter

    def value(self, form: Form) -> Any:
        """None leaves the key out."""
        given = form.given(self.name)
        if self.needs and any(form.given(self.needs) is nothing for nothing in (None, False)):
            if given is not None and given != form.algorithm.parameterDefinition(self.name).defaultValue():
                idle = tr("“{}” is not used without “{}”", "“{}” tidak dipakai tanpa “{}”")
                form.warn(idle.format(self.label, form.algorithm.parameterDefinition(self.needs).description()))
            return None
        return None if given is None else self._value(given, form)

    def keys(self, form: Form) -> dict[str, Any]:
        value = self.value(form) if self.key else None
        return {} if value is None else {self.key: value}

    def feeds(self) -> list[str]:
        """The keys at which an error is about this field."""
        return [self.like or self.key]

    def _said(self, keyword: str) -> Any:
        return said(self.like or self.key, keyword)

    def _parameter(self, default: Any, optional: bool) -> Any:
        return core.QgsProcessingParameterString(self.name, self.label, default, False, optional)

    def _value(self, given: Any, form: Form) -> Any:
        return str(given).strip()


class Text(Field):
    pass


class Lines(Field):
    def _parameter(self, default: Any, optional: bool) -> Any:
        return core.QgsProcessingParameterString(self.name, self.label, default, True, optional)


class Items(Field):
    """Typed with commas between them."""

    def _parameter(self, default: Any, optional: bool) -> Any:
        return super()._parameter(default and ", ".join(map(str, default)), optional)

    def _value(self, given: Any, form: Form) -> Any:
        return [int(item) if re.fullmatch(r"0|[1-9][0-9]{0,9}", item) else item for item in items(given)]


def items(given: Any) -> list[str]:
    parts = given if isinstance(given, list) else re.split(r"[,;]", str(given))
    return [str(item).strip() for item in parts if not is_blank(item)]


def _number(given: Any) -> Any:
    """What is no number goes on to the program, which says what is wrong with it."""
    try:
        return float(given)
    except (TypeError, ValueError):
        return str(given)


@dataclass
class Number(Field):
    decimals: int = 2
    # For a flag, of which the schema knows nothing.
    between: tuple[float, float] | None = None

    def _parameter(self, default: Any, optional: bool) -> Any:
        least, most = self.between or (self._said("minimum") or 0, self._said("maximum") or 1e4)
        kind = core.QgsProcessingParameterNumber.Type.Double
        parameter = core.QgsProcessingParameterNumber(self.name, self.label, kind, default, optional, least, most)
        parameter.setMetadata({"widget_wrapper": {"decimals": self.decimals}})
        return parameter

    def _value(self, given: Any, form: Form) -> Any:
        return _number(given)


class Flag(Field):
    def _parameter(self, default: Any, optional: bool) -> Any:
        return core.QgsProcessingParameterBoolean(self.name, self.label, bool(default))

    def _value(self, given: Any, form: Form) -> Any:
        return given


@dataclass
class Choice(Field):
    """Models and scripts keep the names, and not their numbers, which change as the list grows."""

    options: Sequence[str] = ()
    several: bool = False

    def _options(self) -> list[str]:
        return list(self.options or self._said("enum") or [])

    def _parameter(self, default: Any, optional: bool) -> Any:
        optional = optional or (self.several and not self.required)
        parameter = core.QgsProcessingParameterEnum(
            self.name, self.label, self._options(), self.several, default, optional, usesStaticStrings=True
        )
        if self.several and core.Qgis.QGIS_VERSION_INT < 33400:
            parameter.setMetadata({"widget_wrapper": {"class": f"{__package__}.ticks.Ticks"}})
        return parameter

    def _value(self, given: Any, form: Form) -> Any:
        by_number = {str(number): option for number, option in enumerate(self._options())}
        names = [by_number.get(name, name) for name in items(given)]
        return names if self.several else ",".join(names)


@dataclass
class ValueOrAttribute(Field):
    """One value for the whole map. Where the field `layer` is filled in, it names that layer's attribute."""

    layer: str = ""

    def value(self, form: Form) -> Any:
        typed, layer = super().value(form), form.given(self.layer)
        is_number = bool(re.fullmatch(r"-?[0-9.,]+", typed or ""))
        if is_number and layer is not None:
            both = tr(
                "{}: with a layer, give an attribute's name or nothing, and not “{}”.",
                "{}: bila ada layer, isi nama atribut atau kosongkan, bukan “{}”.",
            )
            raise Refusal(both.format(self.label, typed))
        # The program would take it for the name of a file.
        if is_number and "," in typed:
            comma = tr("{}: write “{}” as in 2.5 or 2500.", "{}: tulis “{}” seperti 2.5 atau 2500.")
            raise Refusal(comma.format(self.label, typed))
        if layer is None:
            return typed and _number(typed)
        # Always a table, to which more keys can add `lookup` or `unit`.
        return form.file(self.layer, layer) | ({"field": typed} if typed else {})


@dataclass
class Column(Field):
    """An attribute of the layer that it `needs`."""

    def _parameter(self, default: Any, optional: bool) -> Any:
        return core.QgsProcessingParameterField(self.name, self.label, None, self.needs, optional=optional)

    def _value(self, given: Any, form: Form) -> Any:
        return str(given)


class Input(Field):
    """A layer or a file. Its value is a path, or the keys `file` and `layer`."""

    def _value(self, given: Any, form: Form) -> Any:
        keys = form.file(self.name, given)
        return keys if "layer" in keys else keys["file"]


@dataclass
class Features(Input):
    """Any of `Point`, `Line` and `Polygon`; by default also a table."""

    shapes: Sequence[str] = ("",)

    def _parameter(self, default: Any, optional: bool) -> Any:
        kinds = [getattr(core.QgsProcessing.SourceType, f"TypeVector{shape}") for shape in self.shapes]
        return core.QgsProcessingParameterFeatureSource(self.name, self.label, kinds, optional=optional)


class Raster(Input):
    def _parameter(self, default: Any, optional: bool) -> Any:
        return core.QgsProcessingParameterRasterLayer(self.name, self.label, optional=optional)


class AnyLayer(Input):
    def _parameter(self, default: Any, optional: bool) -> Any:
        kinds = [core.QgsProcessing.SourceType.TypeRaster, core.QgsProcessing.SourceType.TypeVector]
        return core.QgsProcessingParameterMapLayer(self.name, self.label, optional=optional, types=kinds)


class Layers(Input):
    def _parameter(self, default: Any, optional: bool) -> Any:
        kind = core.QgsProcessing.SourceType.TypeVector
        return core.QgsProcessingParameterMultipleLayers(self.name, self.label, kind, optional=optional)

    def _value(self, given: Any, form: Form) -> Any:
        return [Input._value(self, one, form) for one in (given if isinstance(given, list) else [given])]


@dataclass
class File(Input):
    endings: str = "*"

    def _parameter(self, default: Any, optional: bool) -> Any:
        kinds = f"{self.label} ({self.endings});;{tr('All files', 'Semua berkas')} (*)"
        return core.QgsProcessingParameterFile(self.name, self.label, optional=optional, fileFilter=kinds)

    def _value(self, given: Any, form: Form) -> Any:
        return Path(str(given)).absolute().as_posix()


class Place(Field):
    """A click on the map. Its key is the section that takes `lon` and `lat`."""

    def _parameter(self, default: Any, optional: bool) -> Any:
        return core.QgsProcessingParameterPoint(self.name, self.label, optional=optional)

    def feeds(self) -> list[str]:
        return [f"{self.key}.lon", f"{self.key}.lat"]

    def _said(self, keyword: str) -> Any:
        return None

    def keys(self, form: Form) -> dict[str, Any]:
        if (given := form.given(self.name)) is None:
            return {}
        # QGIS reads what it cannot make sense of as 0, 0.
        if not self.parameter().checkValueIsAcceptable(given):
            wrong = tr(
                "{}: “{}” is not a place. Click on the map, or write it as 110.46,-7.96",
                "{}: “{}” bukan suatu tempat. Klik pada peta, atau tulis seperti 110.46,-7.96",
            )
            raise Refusal(wrong.format(self.label, given))
        lon_lat = core.QgsCoordinateReferenceSystem(LON_LAT)
        point = form.algorithm.parameterAsPoint({self.name: given}, self.name, form.context, lon_lat)
        return dict(zip(self.feeds(), [round(point.x(), 7), round(point.y(), 7)]))


class Crs(Field):
    def _parameter(self, default: Any, optional: bool) -> Any:
        return core.QgsProcessingParameterCrs(self.name, self.label, optional=optional)

    def _value(self, given: Any, form: Form) -> Any:
        crs = form.algorithm.parameterAsCrs(form.parameters, self.name, form.context)
        if not crs.isValid():
            return given if isinstance(given, str) else None
        # The program does not know the systems that are the user's own by their numbers.
        is_known = crs.authid().startswith(("EPSG:", "ESRI:"))
        return crs.authid() if is_known else crs.toWkt(core.QgsCoordinateReferenceSystem.WktVariant.WKT_PREFERRED)


@dataclass
class Extent(Field):
    """In the system of the field `CRS`; without one, of the raster that sets the grid; or else in degrees."""

    rasters: Sequence[str] = ()

    def _parameter(self, default: Any, optional: bool) -> Any:
        return core.QgsProcessingParameterExtent(self.name, self.label, optional=optional)

    def _value(self, given: Any, form: Form) -> Any:
        crs = form.algorithm.parameterAsCrs(form.parameters, "CRS", form.context)
        raster = next((name for name in self.rasters if form.given(name) is not None), None)
        if not crs.isValid() and raster:
            layer = form.algorithm.parameterAsRasterLayer(form.parameters, raster, form.context)
            crs = layer.crs() if layer else crs
        crs = crs if crs.isValid() else core.QgsCoordinateReferenceSystem(LON_LAT)
        outline = form.algorithm.parameterAsExtentGeometry({self.name: given}, self.name, form.context, crs)
        if outline.isEmpty() or not outline.area():
            wrong = tr(
                "{}: “{}” is not an extent. Take it from the canvas, or write it as west,east,south,north",
                "{}: “{}” bukan suatu cakupan. Ambil dari kanvas, atau tulis sebagai barat,timur,selatan,utara",
            )
            raise Refusal(wrong.format(self.label, given))
        xs, ys = zip(*((corner.x(), corner.y()) for corner in outline.vertices()))
        # An outline from another system has many corners, and jumps where it crosses the 180th meridian.
        if crs.isGeographic() and len(xs) > 5 and any(abs(one - other) > 180 for one, other in zip(xs, xs[1:])):
            xs = tuple(x % 360 for x in xs)
        return [round(edge, 8) for edge in (min(xs), min(ys), max(xs), max(ys))]


@dataclass
class Rows(Field):
    """A table that is typed in. `columns` has each key with its heading."""

    columns: Sequence[tuple[str, str]] = ()

    def _parameter(self, default: Any, optional: bool) -> Any:
        headings = [heading for _, heading in self.columns]
        return core.QgsProcessingParameterMatrix(self.name, self.label, 2, False, headings, optional=optional)

    def _value(self, given: Any, form: Form) -> Any:
        cells, width = form.algorithm.parameterAsMatrix(form.parameters, self.name, form.context), len(self.columns)
        rows = [
            {
                key: str(cell) if key == "name" else _number(cell)
                for (key, _), cell in zip(self.columns, cells[start : start + width])
                if not is_blank(cell)
            }
            for start in range(0, len(cells), width)
        ]
        return list(filter(None, rows)) or None
