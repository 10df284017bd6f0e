"""Groups of fields that several dialogs have."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ..fields import AnyLayer, Choice, Column, Crs, Extent, Features, Field, Flag, Lines, Number, Raster, Text
from ..form import Form
from ..job import Job
from ..schema import said
from ..words import tr
from .base import load_field


def advanced(fields: list[Field]) -> list[Field]:
    return [replace(field, advanced=True) for field in fields]


class Measures(Choice):
    """With the one from which the hazard index starts."""

    def _value(self, given: Any, form: Form) -> Any:
        return list(dict.fromkeys(filter(None, [*super()._value(given, form), inarisk().value(form)])))


def inarisk() -> Field:
    label = tr("Also map InaRISK's hazard index, from", "Petakan juga indeks bahaya InaRISK, dari")
    return Choice("INARISK", label, "inarisk.from", default="")


def measures(*default: str) -> Field:
    label = tr("Measures of shaking", "Besaran guncangan")
    return Measures("MEASURES", label, "measures", list(default), required=True, several=True)


def models(*, advanced: tuple[str, ...] = (), **defaults: list[str]) -> list[Field]:
    labels = {
        "crust": tr("Models for the crust", "Model untuk kerak dangkal"),
        "interface": tr("Models for the subduction interface", "Model untuk megathrust"),
        "slab": tr("Models for the slab", "Model untuk intraslab"),
    }
    return [
        Choice(
            f"{region.upper()}_MODELS",
            label,
            f"models.{region}",
            defaults.get(region) or (said(f"models.{region}", "examples") or [None])[0],
            advanced=region in advanced,
            several=True,
        )
        for region, label in labels.items()
    ]


def keep_models_of(job: Job, region: str) -> None:
    """The others would play no part."""
    job.values["models"] = {name: own for name, own in job.values.get("models", {}).items() if name == region}


def soil() -> list[Field]:
    return [
        AnyLayer("VS30_LAYER", tr("Vs30 or site classes: a layer", "Vs30 atau kelas situs: layer"), "site.vs30"),
        Number(
            "VS30",
            tr("Vs30 where no layer gives it (m/s)", "Vs30 bila tidak ada dari layer (m/s)"),
            "site.fallback",
            decimals=0,
        ),
        Text("VS30_FIELD", tr("Attribute with Vs30", "Atribut Vs30"), "site.field", advanced=True, needs="VS30_LAYER"),
        Raster("DEM", tr("DEM, to estimate Vs30 from slope", "DEM, untuk menaksir Vs30"), "site.dem", advanced=True),
    ]


def complete_soil(job: Job) -> None:
    site = job.values.get("site", {})
    if "fallback" in site and not site.keys() & {"vs30", "dem", "boreholes"}:
        site["vs30"] = site.pop("fallback")


def intensity(default: bool) -> list[Field]:
    relation = tr("Relation to intensity", "Hubungan ke intensitas")
    return [
        Flag("INTENSITY", tr("Also map the intensity (MMI)", "Petakan juga intensitas (MMI)"), default=default),
        Choice("RELATION", relation, "intensity.relation", advanced=True, needs="INTENSITY"),
    ]


def interpolation() -> list[Field]:
    return [
        Choice("METHOD", tr("Method of interpolation", "Metode interpolasi"), "interpolation.method"),
        Number("POWER", tr("Power of the distance (IDW)", "Pangkat jarak (IDW)"), "interpolation.power", decimals=1),
        Number(
            "NEIGHBOURS",
            tr("Nearest points to use", "Jumlah titik terdekat"),
            "interpolation.neighbours",
            # Each method has a default of its own.
            default="",
            advanced=True,
            decimals=0,
        ),
    ]


def more_keys() -> Field:
    label = tr("More keys of the job, such as: site.measured = true", "Kunci lain, misalnya: site.measured = true")
    return Lines("KEYS", label, advanced=True)


def area_and_products(*rasters: str) -> list[Field]:
    """By default the map has the cells of the first of the fields `rasters` that is filled in."""
    polygons = ["Polygon"]
    return [
        Extent("EXTENT", tr("Extent of the map", "Cakupan peta"), "grid.bounds", rasters=rasters),
        Features("CLIP", tr("Map only within", "Petakan hanya di dalam"), "grid.clip", shapes=polygons),
        Text("CELL", tr("Cell size, such as 250 m", "Ukuran sel, misalnya 250 m"), "grid.cell"),
        Crs("CRS", tr("Coordinate system of the map", "Sistem koordinat peta"), "grid.crs", advanced=True),
        Features("ZONES", tr("Zones to summarise by", "Wilayah untuk ringkasan"), "zones.file", shapes=polygons),
        Column("ZONE_NAME", tr("Attribute that names a zone", "Atribut nama wilayah"), "zones.name", needs="ZONES"),
        AnyLayer("POPULATION", tr("Population", "Jumlah penduduk"), "population.file"),
        Features("LOCATIONS", tr("Places to give values at", "Lokasi yang dihitung"), "locations.file", advanced=True),
        Text("TITLE", tr("Title", "Judul"), "title"),
        Choice("SHEET", tr("Sheets to print, on", "Lembar cetak, pada kertas"), "output.sheet.paper", default=""),
        Text("MAKER", tr("Maker, for the sheets", "Pembuat peta"), "output.sheet.maker", advanced=True, needs="SHEET"),
        Choice("VECTOR", tr("Format of vector layers", "Format layer vektor"), "output.vector", advanced=True),
        more_keys(),
        load_field(),
    ]
