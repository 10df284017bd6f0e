"""A source model: `isoseis mmax` for the faults, and `isoseis recurrence` for the catalogue."""

from __future__ import annotations

from pathlib import Path
from typing import Any, Callable

from qgis import core
from qgis.PyQt.QtGui import QColor

from .. import project
from ..fields import Choice, Features, Field, Flag, Number, Text
from ..form import Form
from ..schema import choices_of_flag
from ..words import Refusal, tr
from . import catalogue
from .base import Algorithm, command_line, input_arguments, load_field
from .page import write_page

FAULTS, BACKGROUND, CHART, PAGE = "faults.gpkg", "background.gpkg", "recurrence.png", "sources.html"


class Sources(Algorithm):
    NAME = "sources"
    RECORD = "sources-commands.txt"
    FILES = (FAULTS, BACKGROUND, CHART, PAGE, "mmax.csv", "recurrence.csv")
    LIST = ""

    def displayName(self) -> str:
        return tr("Source model from faults and a catalogue", "Model sumber dari sesar dan katalog")

    def shortHelpString(self) -> str:
        return tr(
            "Makes the layers that “Hazard, Fa and Fv” needs. Give fault traces, a catalogue, or both.\n"
            "Each fault gets its largest magnitude from its length. Its slip_rate must be an attribute of your layer.\n"
            "The catalogue gives each zone's rate and b-value. It is smoothed into point sources; with a smoothing of "
            "0, each zone is one area source. A zone's attributes top, bottom, region and mmax are used.\n"
            "Look at the chart in the Results Viewer, and check both layers' attributes before you use them.",
            "Membuat layer yang diperlukan “Bahaya gempa, Fa dan Fv”. Isi jalur sesar, katalog, atau keduanya.\n"
            "Magnitudo terbesar tiap sesar dihitung dari panjangnya. slip_rate harus menjadi atribut layer Anda.\n"
            "Katalog memberikan laju dan nilai b tiap zona. Katalog dihaluskan menjadi sumber titik; dengan "
            "penghalusan 0, tiap zona menjadi satu sumber area. Atribut zona top, bottom, region, dan mmax ikut "
            "dipakai.\n"
            "Lihat grafiknya di Penampil Hasil, dan periksa atribut kedua layer sebelum memakainya.",
        )

    def _of_faults(self) -> list[Field]:
        kind = tr("Kind of the faults that name none", "Jenis sesar bila tidak disebutkan")
        return [
            Features("TRACES", tr("Fault traces", "Jalur sesar"), shapes=["Line"]),
            Choice("KIND", kind, "--kind", advanced=True, options=choices_of_flag("mmax", "kind")),
        ]

    def _of_catalogue(self) -> list[Field]:
        def magnitude(name: str, label: str, advanced: bool) -> Field:
            return Number(name.upper(), label, f"--{name}", advanced=advanced, between=(0, 10))

        depths = tr("Split by depths (km), such as 0,50,300", "Pisahkan menurut kedalaman (km), misalnya 0,50,300")
        truncated = tr("Fit a law that ends at the largest event", "Batasi hukum pada gempa terbesar")
        return [
            catalogue.events("", required=False),
            Features("ZONES", tr("Source zones", "Zona sumber"), "--zones", shapes=["Polygon"]),
            Text("DEPTHS", depths, "--depths"),
            *catalogue.period("--"),
            Flag("DECLUSTER", tr("Keep only the mainshocks", "Pakai hanya gempa utama"), "--decluster", True),
            magnitude("mc", tr("Completeness magnitude", "Magnitudo kelengkapan"), False),
            Number("SMOOTH", tr("Smoothing (km)", "Penghalusan (km)"), "--smooth", 50, decimals=0, between=(0, 1000)),
            magnitude("mmin", tr("Smallest magnitude of the sources", "Magnitudo terkecil sumber"), True),
            magnitude("mmax", tr("Largest magnitude of zones without one", "Magnitudo terbesar zona"), True),
            Flag("TRUNCATED", truncated, "--truncated", advanced=True),
            *catalogue.conversion("--conversion", "--default-type"),
        ]

    def fields(self) -> list[Field]:
        return [*self._of_faults(), *self._of_catalogue(), load_field()]

    def outputs(self) -> list[Any]:
        return [
            core.QgsProcessingOutputVectorLayer("FAULTS", tr("Faults", "Sesar")),
            core.QgsProcessingOutputVectorLayer("BACKGROUND", tr("Area or point sources", "Sumber area atau titik")),
            core.QgsProcessingOutputHtml("REPORT", tr("Chart and tables", "Grafik dan tabel")),
        ]

    def work(self, form: Form) -> dict[str, Any]:
        folder, commands = form.workspace.folder, {}
        steps = [
            ("FAULTS", "mmax", self._of_faults(), ["-o", str(folder / FAULTS)]),
            (
                "BACKGROUND",
                "recurrence",
                self._of_catalogue(),
                ["--chart", str(folder / CHART), "-o", str(folder / BACKGROUND)],
            ),
        ]
        for output, command, (source, *others), files in steps:
            if (given := source.value(form)) is not None:
                flags = [flag for flag in self.command_flags(form, others) if flag != "--smooth=0"]
                commands[output] = [command, *input_arguments(given), *flags, *files]
        if not commands:
            raise Refusal(tr("Give fault traces, a catalogue, or both.", "Isi jalur sesar, katalog, atau keduanya."))
        form.workspace.write_record(list(map(command_line, commands.values())))
        tables = [self.start(form, arguments) for arguments in commands.values()]
        for arguments, table in zip(commands.values(), tables):
            (folder / f"{arguments[0]}.csv").write_bytes(table)
        if len(commands) == len(steps):
            form.warn(
                tr(
                    "the catalogue holds the faults' earthquakes too. So that none counts twice, check that each "
                    "fault's mmin is the mmax of the crustal sources around it",
                    "katalog juga memuat gempa dari sesar. Agar tidak terhitung dua kali, pastikan mmin tiap sesar "
                    "sama dengan mmax sumber kerak di sekitarnya",
                )
            )
        write_page(folder / PAGE, self.displayName(), form.warnings, [CHART] * ("BACKGROUND" in commands), tables[::-1])
        return {**{output: arguments[-1] for output, arguments in commands.items()}, "REPORT": str(folder / PAGE)}

    def loader(self, results: dict[str, Any]) -> Callable[[Any], None] | None:
        made = (output for output in self.outputs()[:2] if output.name() in results)
        files = {output.description(): Path(results[output.name()]) for output in made}
        return lambda own: project.load_vectors(own, tr("Source model", "Model sumber"), files, _style)


def _style(layer: Any) -> None:
    """Faults are red lines, areas are outlines, and points darken with their rate."""
    shape = core.QgsWkbTypes.GeometryType
    if layer.geometryType() == shape.LineGeometry:
        layer.renderer().setSymbol(core.QgsLineSymbol.createSimple({"color": "#b2182b", "width": "0.7"}))
    elif layer.geometryType() == shape.PolygonGeometry:
        outline = {"color": "253,174,97,50", "outline_color": "#b35806", "outline_width": "0.4"}
        layer.renderer().setSymbol(core.QgsFillSymbol.createSimple(outline))
    else:
        renderer = core.QgsGraduatedSymbolRenderer("rate")
        renderer.setSourceSymbol(core.QgsMarkerSymbol.createSimple({"size": "1.8", "outline_style": "no"}))
        renderer.setClassificationMethod(core.QgsClassificationQuantile())
        renderer.updateClasses(layer, 5)
        for at, (own, colour) in enumerate(
            zip(renderer.ranges(), ["#fee391", "#fec44f", "#fe9929", "#cc4c02", "#662506"])
        ):
            symbol = own.symbol().clone()
            symbol.setColor(QColor(colour))
            renderer.updateRangeSymbol(at, symbol)
            yearly = tr("{:.2g} to {:.2g} a year", "{:.2g} sampai {:.2g} per tahun")
            renderer.updateRangeLabel(at, yearly.format(own.lowerValue(), own.upperValue()))
        # Zones lie above one another, so the busiest points are drawn last.
        renderer.setOrderBy(core.QgsFeatureRequest.OrderBy([core.QgsFeatureRequest.OrderByClause("rate")]))
        renderer.setOrderByEnabled(True)
        layer.setRenderer(renderer)
