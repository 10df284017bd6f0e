"""Liquefaction and landslides, from a map of shaking."""

from __future__ import annotations

from ..fields import AnyLayer, Choice, Field, Number, Raster, ValueOrAttribute
from ..form import Form
from ..job import Job
from ..words import tr
from . import shared
from .imported import shakemap
from .maps import JobMaps


def condition(key: str, label: str) -> list[Field]:
    name, key = key.upper(), f"ground_failure.{key}"
    value = tr("{}: one value, or the layer's attribute", "{}: satu nilai, atau atribut layer")
    return [
        AnyLayer(f"{name}_LAYER", label, like=key),
        ValueOrAttribute(name, value.format(label.partition(" (")[0]), key, layer=f"{name}_LAYER"),
    ]


def unit(measure: str, *options: str) -> Field:
    label = tr("Unit of the raster of {}", "Satuan raster {}").format(measure)
    key = f"import.unit.{measure}"
    return Choice(f"{measure}_UNIT", label, key, advanced=True, needs=measure, like="import.unit", options=options)


class GroundFailure(JobMaps):
    NAME = "ground_failure"

    def displayName(self) -> str:
        return tr("Liquefaction and landslides", "Likuefaksi dan longsor")

    def shortHelpString(self) -> str:
        return tr(
            "Maps the share of the ground that liquefies or slides.\n"
            "The shaking is a ShakeMap, or rasters with a magnitude. Another of these algorithms makes the rasters, if "
            "you tick PGA and PGV among its measures.\n"
            "Choose a model of either kind, or of both. Give what it reads, each as a layer or as one value:\n"
            "<b>zhu2017</b>: PGA, PGV, Vs30, rain, coast, rivers and water table.\n"
            "<b>zhu2017-coastal</b>: the same, without the water table.\n"
            "<b>zhu2015</b>: PGA, Vs30 and wetness.\n"
            "<b>jessee2018</b>: PGV, slope, wetness, rock and land cover.\n"
            "<b>jibson2007</b>: PGA, slope, and the soil's strength under the advanced parameters.\n"
            "These maps are for a region, and do not replace the study of a site.",
            "Memetakan bagian luas tanah yang terlikuefaksi atau longsor.\n"
            "Guncangan berupa ShakeMap, atau raster beserta magnitudo. Algoritma isoseis yang lain membuat raster itu "
            "bila PGA dan PGV dicentang pada besarannya.\n"
            "Pilih model likuefaksi, longsor, atau keduanya. Isi masukannya, masing-masing berupa layer atau satu "
            "nilai:\n"
            "<b>zhu2017</b>: PGA, PGV, Vs30, curah hujan, pantai, sungai, dan muka air tanah.\n"
            "<b>zhu2017-coastal</b>: sama, tanpa muka air tanah.\n"
            "<b>zhu2015</b>: PGA, Vs30, dan kebasahan.\n"
            "<b>jessee2018</b>: PGV, lereng, kebasahan, batuan, dan tutupan lahan.\n"
            "<b>jibson2007</b>: PGA, lereng, dan kekuatan tanah pada parameter lanjutan.\n"
            "Peta ini berskala regional, dan tidak menggantikan penyelidikan tapak.",
        )

    def fields(self) -> list[Field]:
        magnitude = tr("Magnitude (Mw), with rasters", "Magnitudo (Mw), bila memakai raster")
        soil = [
            *condition("cohesion", tr("Cohesion (kPa)", "Kohesi (kPa)")),
            *condition("friction", tr("Angle of friction (degrees)", "Sudut geser dalam (derajat)")),
            *condition("thickness", tr("Sliding soil (m thick)", "Tebal tanah longsor (m)")),
            *condition("unit_weight", tr("Unit weight (kN/m³)", "Berat isi (kN/m³)")),
            *condition("saturation", tr("Saturation (0 to 1)", "Kejenuhan (0 sampai 1)")),
        ]
        return [
            shakemap(),
            Raster("PGA", tr("Raster of PGA", "Raster PGA"), "import.rasters.PGA", like="import.rasters"),
            Raster("PGV", tr("Raster of PGV", "Raster PGV"), "import.rasters.PGV", like="import.rasters"),
            unit("PGA", "g", "gal", "%g", "m/s2"),
            unit("PGV", "cm/s", "m/s", "mm/s"),
            Number("MAGNITUDE", magnitude, "ground_failure.magnitude"),
            Choice("LIQUEFACTION", tr("Model of liquefaction", "Model likuefaksi"), "ground_failure.liquefaction"),
            Choice("LANDSLIDE", tr("Model of landslides", "Model longsor"), "ground_failure.landslide"),
            *shared.soil(),
            *condition("rain", tr("Rain (mm a year)", "Curah hujan (mm per tahun)")),
            *condition("coast", tr("Coast (lines, or km to it)", "Pantai (garis, atau jarak dalam km)")),
            *condition("river", tr("Rivers (lines, or km to them)", "Sungai (garis, atau jarak dalam km)")),
            *condition("water_table", tr("Water table (m deep)", "Muka air tanah (kedalaman dalam m)")),
            *condition("slope", tr("Slope (degrees)", "Lereng (derajat)")),
            *condition("cti", tr("Wetness (CTI)", "Kebasahan (CTI)")),
            *condition("rock", tr("Rock (GLiM's class, such as su)", "Batuan (kelas GLiM, misalnya su)")),
            *condition("cover", tr("Land cover (GlobCover's code)", "Tutupan lahan (kode GlobCover)")),
            *shared.advanced([*soil, *shared.interpolation()]),
            *shared.area_and_products("PGA", "PGV"),
        ]

    def complete(self, job: Job, form: Form) -> None:
        self.at_least_one(form, "SHAKEMAP", "PGA", "PGV")
        self.at_least_one(form, "LIQUEFACTION", "LANDSLIDE")
        shared.complete_soil(job)
